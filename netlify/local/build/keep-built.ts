import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { BuiltSite } from "../built-site.ts";

/** By content, because a checkout or a rebase changes times and not always text. */
function hashFiles(root: string, names: string[]): string {
  const hash = createHash("sha256");
  for (const name of names.toSorted()) {
    const path = join(root, name);
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) continue;
    hash.update(`${name}\0`).update(readFileSync(path)).update("\0");
  }
  return hash.digest("hex");
}

/** Builds the site in `root`, unless the last build was of the same `sources`. */
export async function keepBuilt(root: string, sources: string[], site: BuiltSite): Promise<void> {
  const stamp = join(site.folder, "sources.sha256");
  const hash = hashFiles(root, sources);
  const isFresh = (): boolean => existsSync(stamp) && readFileSync(stamp, "utf8") === hash;
  if (isFresh()) return;

  // Test workers ask at the same moment; one builds while the others wait.
  const { lockFolder } = await import("../data/folder-lock.ts");
  const parent = dirname(site.folder);
  mkdirSync(parent, { recursive: true });
  let lock = await lockFolder(parent);
  while ("heldBy" in lock) {
    await sleep(250);
    lock = await lockFolder(parent);
  }
  try {
    if (isFresh()) return;
    console.error("Building Hedgerow…");
    await (await import("./build-site.ts")).buildSite(root, site);
    writeFileSync(stamp, hash);
  } finally {
    await lock.release();
  }
}
