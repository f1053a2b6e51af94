import { foldPath } from "../../core/paths.ts";

/** Looks paths up in a known list as the catalog does: an exact path wins, else one that folds alike. */
export function findAmong(paths: Iterable<string>): (path: string) => string | null {
  const exact = new Set(paths);
  const folded = new Map<string, string>();
  for (const path of [...exact].sort().reverse()) folded.set(foldPath(path), path);
  return (path) => (exact.has(path) ? path : (folded.get(foldPath(path)) ?? null));
}
