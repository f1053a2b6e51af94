import { randomBytes } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { decodeText } from "../../../src/core/decode-text.ts";

/** The secret in this file, which is made on first use and is readable by its owner only. */
export function keptSecret(path: string): string {
  const kept = existsSync(path) ? decodeText(readFileSync(path)).trim() : "";
  if (kept) return kept;
  const made = randomBytes(32).toString("base64url");
  writeFileSync(path, `${made}\n`, { mode: 0o600, flush: true });
  return made;
}
