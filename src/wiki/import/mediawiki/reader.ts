import { LIMITS } from "../../../core/limits.ts";
import { Pseudonyms } from "./pseudonyms.ts";
import { ifAvailable, NotAvailable } from "./source.ts";
import type { ListedPage, Rendered, Revision, Source } from "./source.ts";
import type { Spool } from "./spool.ts";

/** Gives the counter for one stage, such as "Fetched 10 of 40 pages". */
export type Progress = (verb: string, noun: string) => (done: number, of: number) => void;

interface Fetched<T> {
  revision: Revision & { editId: string };
  of: T;
}

/** Reads a source through the spool, so that nothing is asked for twice, and hides addresses. */
export class Reader {
  readonly #source: Source;
  readonly #spool: Spool;
  readonly #pseudonyms: Pseudonyms;
  readonly #progress: Progress;

  constructor(source: Source, spool: Spool, secret: string, progress: Progress) {
    this.#source = source;
    this.#spool = spool;
    this.#pseudonyms = new Pseudonyms(secret);
    this.#progress = progress;
  }

  render(page: ListedPage, revision = page.latest): Promise<Rendered> {
    const stamp = revision === page.latest ? page.stamp : "";
    return this.#spool.json(`page ${page.title} ${revision} ${stamp}`, async () => {
      const rendered = await this.#source.render(page, revision);
      return { ...rendered, html: await this.#pseudonyms.inSignatures(rendered.html) };
    });
  }

  /** Downloads the files, and gives a way to read each one that arrived, by its old name. */
  async files(): Promise<Map<string, () => Buffer>> {
    const { files, remarks } = this.#source;
    const onProgress = this.#progress("Fetched", "files");
    const arrived = new Map<string, () => Buffer>();
    for (const [index, file] of files.entries()) {
      const key = `file ${file.name} ${file.stamp}`;
      await ifAvailable(remarks, file.name, async () => {
        const { length } = await this.#spool.bytes(key, () => file.read());
        if (length > LIMITS.uploadBytes) {
          throw new NotAvailable(`a file can be ${LIMITS.uploadBytes / 2 ** 20} MiB at most`);
        }
        arrived.set(file.name, () => this.#spool.read(key));
      });
      onProgress(index + 1, files.length);
    }
    return arrived;
  }

  /** Fetches each revision of these pages whose id is not among the `committed`. */
  async history<T extends { page: ListedPage }>(
    pages: T[],
    committed: Set<string>,
  ): Promise<Fetched<T>[]> {
    const { remarks } = this.#source;
    const onProgress = this.#progress("Fetched", "histories");
    const fetched: Fetched<T>[] = [];
    for (const [index, of] of pages.entries()) {
      const { page } = of;
      const revisions = await ifAvailable(remarks, `${page.title}, history`, () =>
        this.#spool.json(`history ${page.title} ${page.latest}`, () =>
          this.#source.revisions(page),
        ),
      );
      for (const revision of revisions ?? []) {
        const editId = editIdOf(revision);
        const editor = await this.#pseudonyms.nameOf(revision.editor);
        if (committed.has(editId)) continue;
        const name = `${page.title}, revision ${revision.id}`;
        if (await ifAvailable(remarks, name, () => this.render(page, revision.id))) {
          fetched.push({ revision: { ...revision, editor, editId }, of });
        }
      }
      onProgress(index + 1, pages.length);
    }
    // Only now is every editor's address known.
    for (const { revision } of fetched) {
      revision.summary = await this.#pseudonyms.inSummary(revision.summary);
    }
    return fetched;
  }
}

/** With the time, a revision's number tells it from one of another wiki. */
function editIdOf({ id, time }: Revision): string {
  return `mediawiki-${id}-${time / 1000}`;
}
