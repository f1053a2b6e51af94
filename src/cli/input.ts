import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { decodeFile, unixNewlines } from "../core/decode-text.ts";
import { UsageError } from "./usage-error.ts";

export async function readUserFile(path: string): Promise<Uint8Array> {
  try {
    return await readFile(path);
  } catch (error) {
    const reason = error instanceof Error ? error.message.split(",")[0] : String(error);
    throw new UsageError(`cannot read ${path}: ${reason}`);
  }
}

/** Says on stderr if the encoding had to be guessed. */
export function decodeInput(name: string, bytes: Uint8Array): string {
  const { text, guess } = decodeFile(bytes);
  if (guess) console.error(`hedgerow: ${name}, line ${guess.line}: ${guess.message}`);
  return text;
}

/** The lines of standard input, in whatever encoding and line ends it was saved with. */
export async function readInputLines(): Promise<string[]> {
  const lines = unixNewlines(decodeInput("standard input", await buffer(process.stdin))).split(
    "\n",
  );
  if (lines.at(-1) === "") lines.pop();
  return lines;
}
