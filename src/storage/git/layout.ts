import { mkdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { runGit } from "./command.ts";
import type { Objects } from "./objects.ts";

/** Where a repository keeps the files that a commit writes. */
export interface Layout {
  workTree: string;
  index: string;
  /** Hedgerow's own folder inside `.git`, for drafts and notes. */
  scratch: string;
}

export interface Repository {
  layout: Layout;
  objects: Objects;
}

/** A new name for a file that is written first and then renamed into place. */
export function draftPath(layout: Layout): string {
  return join(layout.scratch, `draft-${crypto.randomUUID()}`);
}

/** Asks git where its files are, because a linked work tree keeps them in two folders. */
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
  const [index = ""] = await gitPaths(dir, ["index"]);
  const scratch = join(index, "..", "hedgerow");
  mkdirSync(scratch, { recursive: true });
  return { workTree: dir, index, scratch };
}
