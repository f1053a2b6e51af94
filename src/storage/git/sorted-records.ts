export interface NewRecord {
  key: Buffer;
  bytes: Buffer;
}

/**
 * Records of any length in key order, as in git's trees and index. They are searched and edited as
 * bytes, so that a folder of 10,000 pages costs little more than a small one.
 */
export class SortedRecords {
  readonly #bytes: Buffer;
  readonly #starts: number[];
  readonly #keyOf: (record: Buffer) => Buffer;

  constructor(bytes: Buffer, starts: number[], keyOf: (record: Buffer) => Buffer) {
    this.#bytes = bytes;
    this.#starts = starts;
    this.#keyOf = keyOf;
  }

  at(index: number): Buffer {
    return this.#bytes.subarray(this.#start(index), this.#start(index + 1));
  }

  indexOf(key: Buffer): number | null {
    const index = this.#placeOf(key);
    return this.#keyAt(index)?.equals(key) ? index : null;
  }

  hasKeyStarting(prefix: Buffer): boolean {
    return this.#keyAt(this.#placeOf(prefix))?.subarray(0, prefix.length).equals(prefix) ?? false;
  }

  /** The parts that, joined, make the edited records. */
  edited(removed: number[], added: NewRecord[]): Buffer[] {
    const additions = added
      .toSorted((a, b) => a.key.compare(b.key))
      .map(({ key, bytes }) => ({ index: this.#placeOf(key), skip: 0, bytes }));
    const removals = removed.map((index) => ({ index, skip: 1, bytes: Buffer.alloc(0) }));
    // The sort is stable, so additions at one place keep their order and precede its removal.
    const splices = [...additions, ...removals].sort((a, b) => a.index - b.index);
    const parts: Buffer[] = [];
    let next = 0;
    for (const { index, skip, bytes } of splices) {
      parts.push(this.#bytes.subarray(this.#start(next), this.#start(index)), bytes);
      next = index + skip;
    }
    return [...parts, this.#bytes.subarray(this.#start(next))];
  }

  #start(index: number): number {
    return this.#starts[index] ?? this.#bytes.length;
  }

  #keyAt(index: number): Buffer | null {
    return index < this.#starts.length ? this.#keyOf(this.at(index)) : null;
  }

  /** The first record that does not sort before the key. */
  #placeOf(key: Buffer): number {
    let [low, high] = [0, this.#starts.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#keyOf(this.at(middle)).compare(key) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
