/** Tells the model which sites the pages link to, however those pages came into the repository. */
import { MINUTE } from "../../core/clock.ts";
import { fold } from "../../core/title.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Backend } from "../../storage/backend.ts";
import { EMPTY_HEAD, readHead } from "../../storage/catalog-index.ts";
import { inBatches } from "../../storage/stored-keys.ts";
import { learnLinkedSites } from "../../defences/vandal/learning/teach.ts";
import { changeState } from "./change-state.ts";
import { linksInBlob, PARALLEL_READS, readPages } from "./linked-pages.ts";
import { readRecords } from "./published-edits.ts";
import { readNotes, type Notes } from "./stored-state.ts";

/** An edit can be recorded just before a scan, and still be newer than the commit that it reads. */
const CLOCK_MARGIN_MS = MINUTE;

/** A page with an untrusted edit that nobody has vouched for counts as it was before that edit. */
async function vouchedLinks(
  backend: Backend,
  settings: Settings,
  scanned: Notes["scanned"],
  head: string,
): Promise<Set<string>> {
  const { pages, old, isWhole } = await readPages(backend, settings, scanned?.revision, head);
  const gained = (): Set<string> => new Set([...pages.values()].flat()).difference(new Set(old));
  if (gained().size === 0) return new Set();
  const from = scanned && !isWhole ? scanned.time - CLOCK_MARGIN_MS : 0;
  const unvouched = (await readRecords(backend.db, [...pages.keys()])).filter(
    ({ verdict, time, revision }) => verdict !== "good" && (time >= from || revision === null),
  );
  const byPage = Map.groupBy(unvouched, ({ title }) => fold(title));
  const earlier = [...byPage].map(([title, [first]]) => ({ title, blob: first?.before ?? null }));
  for (const batch of inBatches(earlier, PARALLEL_READS)) {
    await Promise.all(
      batch.map(async ({ title, blob }) => pages.set(title, await linksInBlob(backend, blob))),
    );
  }
  return gained();
}

/** Reads what has changed since the last scan. If nothing has, it costs two Redis commands, or one given the head. */
export async function learnKnownSites(
  backend: Backend,
  settings: Settings,
  knownHead?: string,
): Promise<void> {
  const { db } = backend;
  const [{ scanned }, head] = await Promise.all([readNotes(db), knownHead ?? readHead(db)]);
  if (head === null || head === EMPTY_HEAD || scanned?.revision === head) return;
  const time = db.clock();
  const links = await vouchedLinks(backend, settings, scanned, head);
  await changeState(db, ({ learned, notes }) => {
    learnLinkedSites(learned, links);
    // After a reset or a damaged model there are no notes, and the next scan must read every page.
    const isNext = notes.scanned?.revision === scanned?.revision;
    if (isNext) notes.scanned = { revision: head, time };
  });
}
