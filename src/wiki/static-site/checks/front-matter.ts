/** Of front matter, only a plain title and description are prose. */
import { parse as parseToml, TomlError } from "smol-toml";
import { parse as parseYaml, YAMLError } from "yaml";
import type { Dialect } from "./dialects.ts";
import { lineAt, Unparsable, type Construct } from "./reading.ts";

export type Fields = Record<string, unknown>;

export interface FrontMatter {
  fields: Fields;
  constructs: Construct[];
  /** Where the body starts. */
  end: number;
}

export const PROSE_FIELDS = ["title", "description"];
const KIND = "front matter";
const BLOCK = /^(---|\+\+\+)[ \t]*\n((?:.*\n)*?)\1[ \t]*(?:\n|$)/;
/** One of the two fields with the lines that continue it, unless it has a YAML tag or anchor. */
const PROSE_LINES = /^(?:title|description) *[:=](?!\s*[!&*]).*\n(?:\n* +.*\n)*/gm;
const MARKUP = /<[^\s\d=]|[{}\t]|\]\(|---|\+\+\+|[^\P{Cc}\n]|[\p{Cs}\ufffe\uffff]/u;

function parseBlock(block: string, isToml: boolean): unknown {
  try {
    if (isToml) return parseToml(block);
    // In YAML 1.1 more things are dates, numbers and booleans, and most generators read it so.
    return parseYaml(block, { version: "1.1", prettyErrors: false, logLevel: "error" }) ?? {};
  } catch (error) {
    if (error instanceof RangeError || !(error instanceof Error)) throw error;
    const inYaml = error instanceof YAMLError ? lineAt(block.trimEnd(), error.pos[0]) : 1;
    const line = error instanceof TomlError ? error.line : inYaml;
    const message = `The front matter is not valid ${isToml ? "TOML" : "YAML"}: ${error.message.split("\n")[0]}`;
    throw new Unparsable(message, line + 1);
  }
}

function isProse(value: unknown, { foreign }: Dialect): boolean {
  if (typeof value !== "string" || !/[\p{L}\p{N}]/u.test(value) || MARKUP.test(value)) return false;
  // A number or date to some parser.
  if (/^[-+]?0[box][\da-f_]+$|^\d{4}-\d\d?-\d\d?(?:$|[Tt ]+\d)/.test(value)) return false;
  // The themes of MkDocs and Jekyll put both fields into attributes without escaping them.
  return !foreign || !/"|'\s*[\w-]+\s*=/.test(value);
}

/** Every string among the keys and values. An alias can make a value contain itself. */
export function stringsIn(value: unknown, seen = new Set<unknown>()): string[] {
  if (typeof value === "string") return [value];
  if (typeof value !== "object" || value === null || seen.has(value)) return [];
  seen.add(value);
  return Object.entries(value).flatMap(([key, inner]) => [key, ...stringsIn(inner, seen)]);
}

/** Something that a generator may take for front matter and that is no block of fields. */
function oddOpening(text: string, dialect: Dialect): FrontMatter {
  const fenced = /^\s*(?:(---|\+\+\+|;;;)[^]*?(?:\n\1|$)|\{[^]*?(?:\n\}|$)|[^]*?(?:\n\n|$))/;
  const source = dialect.opening.test(text) ? fenced.exec(text)?.[0] : undefined;
  const kind = "an opening that may be read as front matter";
  return { fields: {}, constructs: source ? [{ kind, source, offset: 0 }] : [], end: 0 };
}

export function readFrontMatter(text: string, dialect: Dialect): FrontMatter {
  const [whole, fence, block = ""] = BLOCK.exec(text) ?? [];
  if (!whole || (fence === "+++" && !dialect.toml)) return oddOpening(text, dialect);
  const parsed = parseBlock(block, fence === "+++");
  if (Object.getPrototypeOf(parsed) && Object.getPrototypeOf(parsed) !== Object.prototype)
    return oddOpening(text, dialect);

  const fields = parsed as Fields;
  const constructs: Construct[] = [];
  for (const [name, value] of Object.entries(fields)) {
    if (PROSE_FIELDS.includes(name) && isProse(value, dialect)) continue;
    const place = new RegExp(`^\\W?${name.replace(/\W/g, ".")}.*(?:\\n[ -] .*)*`, "m").exec(block);
    constructs.push({
      kind: PROSE_FIELDS.includes(name) ? `${KIND} that is not plain text` : KIND,
      source: place?.[0] ?? name,
      context: stringsIn(value).join("\n"),
      offset: whole.indexOf("\n") + 1 + (place?.index ?? 0),
    });
  }
  // Parsers of YAML disagree on odd input, so the other fields must also keep their spelling.
  const rest = block.replace(PROSE_LINES, "").replace(/^\n+/gm, "");
  if (rest) constructs.push({ kind: KIND, source: "", context: rest, offset: 0 });
  return { fields, constructs, end: whole.length };
}
