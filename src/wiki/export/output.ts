import { existsSync } from "node:fs";
import { mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { isWritablePath } from "../../storage/repository-path.ts";
import { fileFault } from "../file-fault.ts";

/** Lists what the last export wrote, so that the next can remove what is gone and nothing else. */
const MANIFEST = ".hedgerow-export";

export class OutputError extends Error {}

/** The folder that a site is written to. It may hold other files too, such as `CNAME` or `.git`. */
export class Output {
  readonly #root: string;

  constructor(root: string) {
    this.#root = root;
  }

  /** Call it first, with every path that will be written. */
  async claim(paths: string[]): Promise<void> {
    const listed = await readFile(join(this.#root, MANIFEST), "utf8").catch(() => "");
    const earlier = new Set(listed.split("\n").filter(isWritablePath));
    const foreign = paths.find((path) => !earlier.has(path) && existsSync(join(this.#root, path)));
    if (foreign) {
      throw new OutputError(
        `${join(this.#root, foreign)} is not from an earlier export; choose an empty folder`,
      );
    }
    for (const path of earlier.difference(new Set(paths)))
      await rm(join(this.#root, path), { force: true });
    await this.write(MANIFEST, paths.join("\n"));
  }

  async write(path: string, content: string | Uint8Array): Promise<void> {
    const file = join(this.#root, path);
    try {
      await mkdir(dirname(file), { recursive: true });
      await writeFile(file, content);
    } catch (error) {
      throw new OutputError(`cannot write ${file}: ${fileFault(error)}`);
    }
  }
}
