import { FILE_MODE, FOLDER_MODE, type PathEntry } from "../repository-path.ts";

const ID_BYTES = 20;

export interface TreeEntry extends PathEntry {
  name: string;
}

/** Git sorts a folder as if its name ended in a slash. */
function sortKey({ mode, name }: Omit<TreeEntry, "id">): Buffer {
  return Buffer.from(mode === FOLDER_MODE ? `${name}/` : name);
}

function encode({ mode, name, id }: TreeEntry): Buffer {
  return Buffer.concat([Buffer.from(`${mode} ${name}\0`), Buffer.from(id, "hex")]);
}

/**
 * A git tree object: sorted entries of `<mode> <name>\0<id>`. It is searched and edited as bytes,
 * so that a folder of 10,000 pages costs little more than a small one.
 */
export class Tree {
  readonly bytes: Buffer;
  readonly #starts: number[] = [];

  constructor(bytes: Buffer = Buffer.alloc(0)) {
    this.bytes = bytes;
    for (let at = 0; at < bytes.length; at += 1 + ID_BYTES) {
      this.#starts.push(at);
      while (at < bytes.length && bytes[at] !== 0) at += 1;
    }
  }

  find(name: string): TreeEntry | null {
    const index = this.#indexOf(name);
    return index === null ? null : this.#entry(index);
  }

  /** A copy with these names set, or removed where the entry is null. */
  with(edits: Map<string, TreeEntry | null>): Tree {
    const removals = [...edits.keys()]
      .map((name) => this.#indexOf(name))
      .filter((index) => index !== null)
      .map((index) => ({ index, skip: 1, bytes: Buffer.alloc(0) }));
    const additions = [...edits.values()]
      .filter((entry) => entry !== null)
      .map((entry) => ({ key: sortKey(entry), bytes: encode(entry) }))
      .sort((a, b) => a.key.compare(b.key))
      .map(({ key, bytes }) => ({ index: this.#placeOf(key), skip: 0, bytes }));
    // The sort is stable, so additions at one place keep their order and precede its removal.
    const splices = [...additions, ...removals].sort((a, b) => a.index - b.index);
    const parts: Buffer[] = [];
    let next = 0;
    for (const { index, skip, bytes } of splices) {
      parts.push(this.bytes.subarray(this.#start(next), this.#start(index)), bytes);
      next = index + skip;
    }
    return new Tree(Buffer.concat([...parts, this.bytes.subarray(this.#start(next))]));
  }

  #start(index: number): number {
    return this.#starts[index] ?? this.bytes.length;
  }

  #fields(index: number): { mode: string; name: Buffer; id: Buffer } {
    const entry = this.bytes.subarray(this.#start(index), this.#start(index + 1));
    const gap = entry.indexOf(" ");
    return {
      // Some tools write a folder's mode with a leading zero.
      mode: entry.toString("latin1", 0, gap).replace(/^0/, ""),
      name: entry.subarray(gap + 1, -ID_BYTES - 1),
      id: entry.subarray(-ID_BYTES),
    };
  }

  #entry(index: number): TreeEntry {
    const { mode, name, id } = this.#fields(index);
    return { mode, name: name.toString(), id: id.toString("hex") };
  }

  #key(index: number): Buffer {
    const { mode, name } = this.#fields(index);
    return mode === FOLDER_MODE ? Buffer.concat([name, Buffer.from("/")]) : name;
  }

  /** The first entry that does not sort before the key. */
  #placeOf(key: Buffer): number {
    let [low, high] = [0, this.#starts.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#key(middle).compare(key) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #indexOf(name: string): number | null {
    for (const mode of [FILE_MODE, FOLDER_MODE]) {
      const key = sortKey({ mode, name });
      const index = this.#placeOf(key);
      if (index < this.#starts.length && this.#key(index).equals(key)) return index;
    }
    return null;
  }
}
