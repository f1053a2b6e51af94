import { isRefusal } from "../../core/refusal.ts";
import { fold, parseTitle } from "../../core/title.ts";
import type { Item, Remark, SourceFile } from "./source.ts";

export const MARKDOWN_ENDING = /\.(?:md|mdx|markdown|mdown|mkd|mkdn)$/i;

/** The nearest name that a title may have. */
export function mendTitle(name: string): string {
  const segments = name
    .split("/")
    .map((segment) => segment.replace(/[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069\\]/gu, " ").trim());
  return segments
    .join("/")
    .replace(/\.(md)\//gi, " $1/")
    .replace(/(?<=^|\/)\.(?=git)/gi, "")
    .replace(/^(special):/i, "$1");
}

/** Gives each file its title or upload name: its own, unless that is invalid or taken. */
export function nameFiles(files: SourceFile[], remarks: Remark[]): Item[] {
  const taken = new Set<string>();
  const alike = new Map<string, string>();
  const isPlain = ({ path }: SourceFile): number => Number(path.endsWith(".md"));
  const inOrder = files.toSorted((one, other) => isPlain(other) - isPlain(one));
  return inOrder.flatMap((file): Item[] => {
    const { path } = file;
    const route = MARKDOWN_ENDING.test(path) ? "wiki" : "files";
    const own = path.replace(MARKDOWN_ENDING, "").normalize("NFC");
    const mended = parseTitle(mendTitle(own));
    if (isRefusal(mended)) {
      remarks.push({ kind: "skipped", path, message: mended.message });
      return [];
    }
    let name = mended;
    for (let copy = 2; taken.has(`${route}/${name}`); copy++) {
      name =
        route === "wiki" ? `${mended} (${copy})` : mended.replace(/(?=\.[^./]*$)|$/, ` (${copy})`);
    }
    taken.add(`${route}/${name}`);
    if (route === "wiki") {
      if (name !== own) remarks.push({ kind: "note", path, message: `its title is "${name}"` });
      if (/(?:^|\/)\.[^/]*$/.test(own)) {
        remarks.push({ kind: "note", path, message: "it was a hidden file, and is now a page" });
      }
      const twin = alike.get(fold(name));
      if (twin) {
        const message = `its title is much like "${twin}"; a link must spell either exactly`;
        remarks.push({ kind: "note", path, message });
      } else alike.set(fold(name), name);
    }
    return [{ file, route, name }];
  });
}
