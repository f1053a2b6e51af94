import { parseTitle } from "./title.ts";

/** Where a blacklist other than the wiki's own comes from. */
export type ListSource =
  { kind: "url"; url: string } | { kind: "page"; title: string } | { kind: "file"; path: string };

/** Reads a URL, `page:Title`, `file:path`, or MediaWiki's `DB: database Title`. */
export function parseSource(text: string): ListSource | null {
  const [, kind, name] = /^(page:|file:|DB: \S+ ) *(.+)$/.exec(text) ?? [];
  if (name !== undefined) {
    const parsed = parseTitle(name);
    if (typeof parsed !== "string") return null;
    return kind === "file:" ? { kind: "file", path: parsed } : { kind: "page", title: parsed };
  }
  const url = /^https?:\/\/\S+$/i.test(text) ? URL.parse(text) : null;
  return url && !url.username && !url.password ? { kind: "url", url: text } : null;
}
