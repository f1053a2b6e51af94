import type { FileEntry } from "./content-store.ts";

export interface LastChange {
  revision: string;
  author: string;
  time: number;
}

/** The files at the branch head, cached in Redis. With Redis down, reads go to git. */
export interface Catalog {
  /** One round trip. An exact path wins; else a path that folds alike. */
  find(paths: string[]): Promise<(FileEntry | null)[]>;
  all(): Promise<FileEntry[]>;
  /** Decoded text. Blobs never change, so anything derived from one can be cached by its id. */
  text(blob: string): Promise<string>;
  lastChange(entry: FileEntry): Promise<LastChange>;
}
