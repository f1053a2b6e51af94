import type { PathEntry } from "../repository-path.ts";

const ID_BYTES = 20;

/** Reads the listing of one folder, in which each entry is `<mode> <name>\0<id>`. */
export class Tree {
  readonly #bytes: Buffer;
  /** For each entry: where it starts, and where the space before its name is. */
  readonly #starts: number[] = [];
  readonly #spaces: number[] = [];

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
    for (let at = 0; at < bytes.length; at += 1 + ID_BYTES) {
      this.#starts.push(at);
      while (at < bytes.length && bytes[at] !== 0x20) at += 1;
      this.#spaces.push(at);
      while (at < bytes.length && bytes[at] !== 0) at += 1;
    }
  }

  /** Searches the bytes, because decoding 10,000 names would take longer than the rest of a read. */
  find(name: string): PathEntry | null {
    const bytes = this.#bytes;
    const wanted = Buffer.from(` ${name}\0`);
    for (let at = bytes.indexOf(wanted); at !== -1; at = bytes.indexOf(wanted, at + 1)) {
      const start = this.#starts[this.#spaces.indexOf(at)];
      // The same bytes can also be the end of a longer name, or part of an id.
      if (start === undefined) continue;
      const id = at + wanted.length;
      return {
        // Some tools write a folder's mode with a leading zero.
        mode: bytes.toString("latin1", start, at).replace(/^0/, ""),
        id: bytes.toString("hex", id, id + ID_BYTES),
      };
    }
    return null;
  }
}
