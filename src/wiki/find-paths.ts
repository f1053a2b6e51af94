import type { Catalog } from "../storage/catalog.ts";
import { findAmong } from "./markdown/find-among.ts";

// Beyond these, it is cheaper to fetch the list of all files than to ask for each path.
const FIND_PATHS = 2000;
const FIND_CHARACTERS = 100_000;

export async function findPaths(catalog: Catalog, paths: string[]): Promise<(string | null)[]> {
  if (paths.length <= FIND_PATHS && paths.join().length <= FIND_CHARACTERS) {
    return (await catalog.find(paths)).map((entry) => entry?.path ?? null);
  }
  return paths.map(findAmong((await catalog.all()).map(({ path }) => path)));
}
