import { fold } from "../../core/title.ts";
import { findAmong } from "../markdown/find-among.ts";
import { joinName } from "../markdown/targets.ts";
import { MARKDOWN_ENDING } from "./names.ts";
import type { Item } from "./source.ts";

/** The file that a name means, seen from the file at `from`. */
export type Finder = (
  name: string,
  from: string,
  order: "top-first" | "beside-first",
) => Item | null;

const keyOf = (path: string): string => path.normalize("NFC").replace(MARKDOWN_ENDING, ".md");
const lastPart = (path: string): string => fold(path.slice(path.lastIndexOf("/") + 1));

/** How GitHub, Obsidian and site generators let a link spell a file. */
function spellings(name: string): string[] {
  if (name === "") return ["index.md", "README.md", "Home.md"];
  const page = name.replace(/\.html?$/i, "");
  return [`${name}.md`, keyOf(name), `${page}.md`, `${page}/index.md`, `${page}/README.md`];
}

export function finderOver(items: Item[]): Finder {
  const byKey = new Map(items.toReversed().map((item) => [keyOf(item.file.path), item]));
  const findKey = findAmong(byKey.keys());
  const byLastPart = Map.groupBy(byKey.keys(), lastPart);

  /** GitHub and Obsidian both find a file by the end of its path. The nearest, then the shallowest, wins. */
  function findByEnd(name: string, folder: string): string | null {
    const matches = byLastPart
      .get(lastPart(name))
      ?.filter((key) => fold(key).endsWith(fold(`/${name}`)));
    const distance = (key: string): number =>
      key.split("/").length - (key.startsWith(folder) ? 100 : 0);
    return matches?.sort((one, other) => distance(one) - distance(other))[0] ?? null;
  }

  return (typed, from, order) => {
    const name = typed.normalize("NFC");
    const folder = keyOf(from).split("/").slice(0, -1);
    const [beside, top] = [joinName(folder, name), joinName([], name)];
    const places =
      order === "top-first" && !/^\.\.?(?:\/|$)/.test(name) ? [top, beside] : [beside, top];
    // GitHub serves pages under `wiki/`, and turns a slash in a title into a hyphen.
    const asOnGitHub = [top.replace(/^(?:[^/]+\/[^/]+\/)?wiki\//, ""), top.replaceAll("/", "-")];
    // A site generator serves the folder under `/docs/`.
    const asOnSite = name.startsWith("/docs/") ? [joinName([], name.slice("/docs".length))] : [];
    const key =
      places.flatMap(spellings).map(findKey).find(Boolean) ??
      [top, ...asOnGitHub, ...asOnSite]
        .flatMap(spellings)
        .map((spelling) => findKey(spelling) ?? findByEnd(spelling, `${folder.join("/")}/`))
        .find(Boolean);
    return byKey.get(key ?? "") ?? null;
  };
}
