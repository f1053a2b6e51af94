import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Layout } from "./layout.ts";

export function draftPath(layout: Layout): string {
  return join(layout.scratch, `draft-${crypto.randomUUID()}`);
}

/** Writes aside and then renames, so that no reader and no crash meets half a file. */
export function writeWhole(layout: Layout, path: string, bytes: Uint8Array, mode: number): void {
  const draft = draftPath(layout);
  writeFileSync(draft, bytes, { mode });
  mkdirSync(dirname(path), { recursive: true });
  renameSync(draft, path);
}
