import { createHash } from "node:crypto";
import type { Author } from "./content-store.ts";

export interface CommitNote {
  /** Such as `edit`, `move` or `undo`. Null for a commit made outside the wiki. */
  action: string | null;
  summary: string;
  /** The files that the commit changed, as far as its message names them. */
  paths: string[];
  /** Lets a repeated save find its own commit. */
  editId: string | null;
}

const NAMED_PATHS = 50;
const WORD_JOINER = "\u2060";

/** GitHub reads `@name` and `fixes #1` in a message as orders. A word joiner keeps them text. */
function inert(text: string): string {
  return text
    .replace(/[\p{Cc}\u2028\u2029]+/gu, " ")
    .replace(/@(?=\w)|#(?=\d)|\bGH-(?=\d)|\/(?:issues|pull)\/(?=\d)/gi, `$&${WORD_JOINER}`);
}

function restore(text: string): string {
  return text.replaceAll(WORD_JOINER, "");
}

export function formatMessage(note: CommitNote & { action: string }, subject: string): string {
  const trailers = [
    `Hedgerow-Action: ${note.action}`,
    ...note.paths.slice(0, NAMED_PATHS).map((path) => `Hedgerow-File: ${inert(path)}`),
    ...(note.editId ? [`Hedgerow-Edit: ${note.editId}`] : []),
  ];
  // The subject has a fixed start, so that no summary can pose as a trailer.
  const line = `${inert(subject)}${note.summary ? `: ${inert(note.summary)}` : ""}`;
  if (note.summary) trailers.push(`Hedgerow-Summary: ${inert(note.summary)}`);
  return `${line}\n\n[skip netlify]\n\n${trailers.join("\n")}\n`;
}

export function parseMessage(message: string): CommitNote {
  const [subject = "", ...lines] = message.split("\n");
  const values = (name: string): string[] => {
    const label = `Hedgerow-${name}: `;
    return lines
      .filter((line) => line.startsWith(label))
      .map((line) => restore(line.slice(label.length)));
  };
  const action = values("Action")[0] ?? null;
  const summary = action ? (values("Summary")[0] ?? "") : subject;
  return { action, summary, paths: values("File"), editId: values("Edit")[0] ?? null };
}

/** The address is made up from the name, so git can filter by editor and holds no real email. */
export function authorOf(name: string): Author {
  const id = createHash("sha256").update(name).digest("hex").slice(0, 20);
  return { name, email: `${id}@hedgerow.invalid` };
}
