import { wikiUrl } from "../../urls.ts";

let known: Promise<string[]> | undefined;

/** The path of every page and upload, asked for once. A failure gives none, and is tried again later. */
export function knownPaths(): Promise<string[]> {
  known ??= fetch(wikiUrl("/paths.json"))
    .then((response) => (response.ok ? (response.json() as Promise<string[]>) : Promise.reject()))
    .catch(() => {
      setTimeout(() => (known = undefined), 30_000);
      return [];
    });
  return known;
}

export function addPath(path: string): void {
  known = knownPaths().then((paths) => [...paths, path]);
}
