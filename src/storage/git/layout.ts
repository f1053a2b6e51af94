import { mkdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { runGit } from "./command.ts";

/** Where a repository keeps the files that a commit writes. */
export interface Layout {
  workTree: string;
  objects: string;
  index: string;
  /** Hedgerow's own folder inside `.git`, for files in the making. */
  scratch: string;
}

export async function gitPaths(dir: string, names: string[]): Promise<string[]> {
  const paths = await runGit(dir, ["rev-parse", ...names.flatMap((name) => ["--git-path", name])]);
  return paths
    .trimEnd()
    .split("\n")
    .map((path) => resolve(dir, path));
}

/** False while someone looks at an old revision or is in the middle of a rebase. */
export function isOnBranch({ index }: Layout): boolean {
  return readFileSync(join(index, "..", "HEAD"), "utf8").startsWith("ref:");
}

export async function readLayout(dir: string): Promise<Layout> {
  const [objects = "", index = ""] = await gitPaths(dir, ["objects", "index"]);
  const scratch = join(index, "..", "hedgerow");
  mkdirSync(scratch, { recursive: true });
  return { workTree: dir, objects, index, scratch };
}
