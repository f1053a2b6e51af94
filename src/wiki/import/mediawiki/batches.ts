import type { ContentStore } from "../../../storage/content-store.ts";
import { commitImport, type Incoming } from "../commit.ts";
import type { Remark } from "../source.ts";
import { ifAvailable, ImportStopped } from "./source.ts";

/** Only one batch is in memory at a time. */
const BATCH_BYTES = 16 * 2 ** 20;

export interface Outgoing extends Omit<Incoming, "bytes"> {
  read(): Uint8Array | Promise<Uint8Array>;
}

export interface Counts {
  added: number;
  replaced: number;
  unchanged: number;
}

interface BatchOptions {
  overwrite: boolean;
  remarks: Remark[];
  onProgress: (done: number, of: number) => void;
}

export async function commitInBatches(
  content: ContentStore,
  outgoing: Outgoing[],
  { overwrite, remarks, onProgress }: BatchOptions,
): Promise<Counts> {
  const counts: Counts = { added: 0, replaced: 0, unchanged: 0 };
  const alsoArriving = outgoing.map(({ path }) => path);
  let batch: Incoming[] = [];
  let size = 0;
  for (const [index, one] of outgoing.entries()) {
    const bytes = await ifAvailable(remarks, one.name, async () => one.read());
    if (bytes) batch.push({ name: one.name, path: one.path, bytes });
    size += bytes?.length ?? 0;
    if (size >= BATCH_BYTES || index === outgoing.length - 1) {
      const done = await commitImport(content, batch, {
        overwrite,
        time: Date.now(),
        alsoArriving,
      });
      if (!done) {
        throw new ImportStopped("these pages keep changing, or a file has the name of a folder");
      }
      for (const key of ["added", "replaced", "unchanged"] as const) counts[key] += done[key];
      remarks.push(...done.remarks);
      [batch, size] = [[], 0];
    }
    onProgress(index + 1, outgoing.length);
  }
  return counts;
}
