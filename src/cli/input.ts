import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { decodeText, unixNewlines } from "../core/decode-text.ts";
import { UsageError } from "./usage-error.ts";

export async function readUserFile(path: string): Promise<Uint8Array> {
  try {
    return await readFile(path);
  } catch (error) {
    const reason = error instanceof Error ? error.message.split(",")[0] : String(error);
    throw new UsageError(`cannot read ${path}: ${reason}`);
  }
}

/** The lines of standard input, in whatever encoding and line ends it was saved with. */
export async function readInputLines(): Promise<string[]> {
  const lines = unixNewlines(decodeText(await buffer(process.stdin))).split("\n");
  if (lines.at(-1) === "") lines.pop();
  return lines;
}
