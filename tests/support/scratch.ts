import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

/** Call at the top of a test file. The result makes empty folders that last until the file ends. */
export function scratchFolders(): () => string {
  const root = mkdtempSync(join(tmpdir(), "hedgerow-test-"));
  afterAll(() => rmSync(root, { recursive: true, force: true, maxRetries: 3 }));
  return () => mkdtempSync(join(root, "folder-"));
}
