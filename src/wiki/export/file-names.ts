import { posix } from "node:path";
import { encodeTitle } from "../../core/title.ts";

/** A name that Windows takes too, and that is never mistaken for a page's file. */
function portable(segment: string): string {
  return segment
    .replace(/[<>:"|?*\\\p{Cc}]|[. ]$|^\./gu, "_")
    .replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, "$1_")
    .replace(/\.(html)$/i, "_$1");
}

/** Gives each name a file of its own, even where the file system ignores case. */
export function fileNames(folder: string, names: string[], ending = ""): Map<string, string> {
  const taken = new Set<string>();
  const entries = names.map((name) => {
    const wanted = `${folder}/${name.split("/").map(portable).join("/")}${ending}`;
    let file = wanted;
    for (let copy = 2; taken.has(file.toLowerCase()); copy++) {
      file = wanted.replace(/(?=\.[^./]*$)|$/, `~${copy}`);
    }
    taken.add(file.toLowerCase());
    return [name, file] as const;
  });
  return new Map(entries);
}

/** Relative, so that the site works from a disk and under any path of a host. */
export function urlBetween(from: string, to: string): string {
  return encodeTitle(posix.relative(`/${posix.dirname(from)}`, `/${to}`));
}
