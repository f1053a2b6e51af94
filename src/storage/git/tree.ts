import { FILE_MODE, FOLDER_MODE, type PathEntry } from "../repository-path.ts";
import { SortedRecords, type NewRecord } from "./sorted-records.ts";

const ID_BYTES = 20;

export interface TreeEntry extends PathEntry {
  name: string;
}

/** Git sorts a folder as if its name ended in a slash. */
function sortKey(mode: string, name: Buffer): Buffer {
  return mode === FOLDER_MODE ? Buffer.concat([name, Buffer.from("/")]) : name;
}

function encode({ mode, name, id }: TreeEntry): NewRecord {
  const bytes = Buffer.concat([Buffer.from(`${mode} ${name}\0`), Buffer.from(id, "hex")]);
  return { key: sortKey(mode, Buffer.from(name)), bytes };
}

// Some tools write a folder's mode with a leading zero.
const modeOf = (record: Buffer): string =>
  record.toString("latin1", 0, record.indexOf(" ")).replace(/^0/, "");

const keyOf = (record: Buffer): Buffer =>
  sortKey(modeOf(record), record.subarray(record.indexOf(" ") + 1, -ID_BYTES - 1));

/** A git tree object: sorted entries of `<mode> <name>\0<id>`. */
export class Tree {
  readonly bytes: Buffer;
  readonly #records: SortedRecords;

  constructor(bytes: Buffer) {
    const starts: number[] = [];
    for (let at = 0; at < bytes.length; at += 1 + ID_BYTES) {
      starts.push(at);
      while (at < bytes.length && bytes[at] !== 0) at += 1;
    }
    this.bytes = bytes;
    this.#records = new SortedRecords(bytes, starts, keyOf);
  }

  find(name: string): TreeEntry | null {
    const index = this.#indexOf(name);
    if (index === null) return null;
    const record = this.#records.at(index);
    return { mode: modeOf(record), name, id: record.subarray(-ID_BYTES).toString("hex") };
  }

  /** A copy with these names set, or removed where the entry is null. */
  with(edits: Map<string, TreeEntry | null>): Tree {
    const removed = [...edits.keys()]
      .map((name) => this.#indexOf(name))
      .filter((at) => at !== null);
    const added = [...edits.values()].filter((entry) => entry !== null).map(encode);
    return new Tree(Buffer.concat(this.#records.edited(removed, added)));
  }

  #indexOf(name: string): number | null {
    const indexAs = (mode: string): number | null =>
      this.#records.indexOf(sortKey(mode, Buffer.from(name)));
    return indexAs(FILE_MODE) ?? indexAs(FOLDER_MODE);
  }
}
