import { existsSync } from "node:fs";
import { resolve } from "node:path";

const root = process.env.HEDGEROW_CORPUS;

export const hasCorpus = Boolean(root);
export const NO_CORPUS = "HEDGEROW_CORPUS is not set, so the real-world data is not at hand";

/** Call inside a test, after `skip(!hasCorpus, NO_CORPUS)`. A missing file fails the test. */
export function corpusFile(name) {
  const path = resolve(root ?? "", name);
  if (!root || !existsSync(path)) throw new Error(`${name} is missing from HEDGEROW_CORPUS`);
  return path;
}
