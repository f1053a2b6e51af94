import { splitFrontMatter } from "./front-matter.ts";

const READ_CHARACTERS = 20_000;
const TITLE_CHARACTERS = 200;
const TAG_CHARACTERS = 200;
const MAX_TAGS = 50;

const QUOTED = /"(?:[^"\\]|\\[^])*"|'(?:[^']|'')*'/;
const STARTS_QUOTED = new RegExp(`^(?:${QUOTED.source})`);
const LIST_ITEM = new RegExp(`${QUOTED.source}|#.*|\\]|[^\\s,\\]][^,\\]\\n]*`, "g");
/** Controls and direction overrides disguise a name. */
const UNSEEN = /[\s\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]+/gu;

export interface Fields {
  title: string | null;
  tags: string[];
}

function unquote(quoted: string): string {
  if (quoted.startsWith("'")) return quoted.slice(1, -1).replaceAll("''", "'");
  return quoted
    .slice(1, -1)
    .replace(/\\(?:u([0-9a-f]{4})|[nrt]|([^]))/gi, (_, code?: string, character?: string) =>
      code ? String.fromCharCode(parseInt(code, 16)) : (character ?? " "),
    );
}

/** A string on one line. Empty for what is no string, such as a map, an alias or null. */
function scalar(written: string): string {
  const value = written.trim();
  const quoted = STARTS_QUOTED.exec(value)?.[0];
  if (!quoted && /^(?:[[{&*!#]|(?:~|null)$)/.test(value)) return "";
  const text = quoted ? unquote(quoted) : value.replace(/^[|>][+-]?(?=\s)|\s#.*/g, "");
  return text.replace(UNSEEN, " ").trim();
}

function list(written: string): string[] {
  const value = written.replace(/^[ \t]*#.*/gm, "").trim();
  if (value.startsWith("- ")) return value.split(/^[ \t]*- /m).map(scalar);
  const items: string[] = value.replace(/^\[/, "").match(LIST_ITEM) ?? [];
  return items.slice(0, items.includes("]") ? items.indexOf("]") : undefined).map(scalar);
}

/** What follows a top-level key, with the lines that continue it. */
function valueOf(block: string, key: string): string {
  const field = new RegExp(`^["']?${key}["']?[ \\t]*[:=](.*(?:\\n(?:[ \\t#\\]].*|- .*|$))*)`, "m");
  return field.exec(block)?.[1] ?? "";
}

/**
 * The two fields that the wiki reads, from YAML or TOML. They are taken as text and nothing else is
 * parsed, so a mistake elsewhere in the block costs nothing, and an alias cannot be expanded.
 */
export function frontMatterFields(text: string): Fields {
  const whole = splitFrontMatter(text)
    .frontMatter.slice(0, READ_CHARACTERS)
    .replace(/\r\n?/g, "\n");
  // In TOML, the keys after a `[table]` line are not the page's own.
  const block = /^\ufeff?\+/.test(whole) ? (whole.split(/^\[/m, 1)[0] ?? "") : whole;
  const title = scalar(valueOf(block, "title")).slice(0, TITLE_CHARACTERS).toWellFormed();
  const tags = list(valueOf(block, "tags")).filter((tag) => tag && tag.length <= TAG_CHARACTERS);
  return { title: title || null, tags: [...new Set(tags)].slice(0, MAX_TAGS) };
}
