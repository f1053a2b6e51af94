import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/**
 * A folder of what has been fetched so far. It lets an interrupted import go on where it stopped,
 * and keeps the wiki's text out of memory.
 */
export class Spool {
  readonly #folder: string;

  constructor(folder: string) {
    this.#folder = folder;
  }

  #file(key: string): string {
    return join(this.#folder, createHash("sha256").update(key).digest("hex"));
  }

  write(key: string, content: Uint8Array | string): void {
    const file = this.#file(key);
    mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
    // A process that is killed while writing must not leave half an entry.
    writeFileSync(`${file}.part`, content);
    renameSync(`${file}.part`, file);
  }

  read(key: string): Buffer {
    return readFileSync(this.#file(key));
  }

  /** What is kept under the key. `fetch` is called only if there is nothing yet. */
  async bytes(key: string, fetch: () => Promise<Uint8Array | string>): Promise<Buffer> {
    if (!existsSync(this.#file(key))) this.write(key, await fetch());
    return this.read(key);
  }

  async json<T>(key: string, fetch: () => Promise<T>): Promise<T> {
    const bytes = await this.bytes(key, async () => JSON.stringify(await fetch()));
    return JSON.parse(bytes.toString()) as T;
  }

  remove(): void {
    rmSync(this.#folder, { recursive: true, force: true });
  }
}
