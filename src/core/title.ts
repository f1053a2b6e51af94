import { wikiUrl } from "./base-path.ts";
import { byteLength, LIMITS } from "./limits.ts";
import { refuse, type Refusal } from "./refusal.ts";

// Controls and direction overrides disguise a name; a backslash is a folder on Windows.
const FORBIDDEN = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069\\]/u;
// macOS ignores these in file names and Windows has short names, so git refuses them as `.git`.
const IGNORABLE = /[\u200c-\u200f\u206a-\u206f\ufeff]/g;
const GIT_ALIAS = /^git~\d|:\.git/i;

function segmentProblem(segment: string): string | null {
  const visible = segment.replace(IGNORABLE, "");
  if (visible.trim() === "") return "A title cannot be empty or have an empty folder name.";
  if (segment !== segment.trim()) return "A title or folder name cannot start or end with a space.";
  if (/^[. ]+$/.test(visible) || /^\.git/i.test(visible) || GIT_ALIAS.test(visible)) {
    return `"${segment}" is reserved by git or the file system.`;
  }
  if (byteLength(segment) > LIMITS.segmentBytes) {
    return `Each part of a title can be ${LIMITS.segmentBytes} bytes at most.`;
  }
  return null;
}

/** Checks a page title or an upload's name, and gives it in Unicode's composed form. */
export function parseTitle(raw: string): string | Refusal {
  if (FORBIDDEN.test(raw)) {
    return refuse("invalid-title", "A title cannot contain a backslash or a control character.");
  }
  // Composing a long run of accents takes quadratic time, and shrinks a name threefold at most.
  const isLong = raw.split("/").some((segment) => segment.length > 3 * LIMITS.segmentBytes);
  const title = isLong ? raw : raw.normalize("NFC");
  if (/^special:/i.test(title)) {
    return refuse(
      "invalid-title",
      'Titles that start with "Special:" are kept for the wiki\'s own pages.',
    );
  }
  const segments = title.split("/");
  if (segments.length > LIMITS.titleSegments) {
    return refuse("invalid-title", `A title can have ${LIMITS.titleSegments} parts at most.`);
  }
  // The folder `a.md/` would take the place of the page `a`.
  if (segments.slice(0, -1).some((folder) => /\.md$/i.test(folder))) {
    return refuse("invalid-title", 'A folder name cannot end in ".md".');
  }
  const problem = segments.map(segmentProblem).find((found) => found !== null);
  return problem ? refuse("invalid-title", problem) : title;
}

/** Reads a title from the still-encoded rest of a URL's path. */
export function titleFromUrl(encoded: string): string | Refusal {
  try {
    return parseTitle(decodeURIComponent(encoded));
  } catch {
    return refuse("invalid-title", "The title is not valid percent-encoded UTF-8.");
  }
}

/** Titles or paths that fold alike name one page: case is ignored, and `_` and `-` are spaces. */
export function fold(name: string): string {
  // The lower case of Σ depends on what follows, so a title and its path would fold apart.
  return name.normalize("NFC").toLowerCase().replaceAll("ς", "σ").replace(/[_-]/g, " ");
}

export function encodeTitle(title: string): string {
  return title.toWellFormed().split("/").map(encodeURIComponent).join("/");
}

export type TitleRoute = "wiki" | "info" | "edit" | "history" | "diff" | "revision" | "files";

export function titleUrl(route: TitleRoute, title: string): string {
  return wikiUrl(`/${route}/${encodeTitle(title)}`);
}
