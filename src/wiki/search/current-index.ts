import { SECOND } from "../../core/clock.ts";
import { decodeText } from "../../core/decode-text.ts";
import { logFault } from "../../core/log-line.ts";
import { titleOfPath } from "../../core/paths.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Backend } from "../../storage/backend.ts";
import type { FileEntry } from "../../storage/content-store.ts";
import type { Database } from "../../storage/database.ts";
import { takeTurns, type InTurn } from "../../storage/in-turn.ts";
import { redisOrGit } from "../../storage/redis-or-git.ts";
import { readEntry } from "./entry.ts";
import { readJournal, type News } from "./journal.ts";
import { PageIndex } from "./page-index.ts";
import { dropPlainTexts, rememberPlainText, storePlainTexts } from "./plain-texts.ts";
import { buildSegment } from "./segment.ts";
import { hasSnapshot, loadSnapshot, saveSnapshot } from "./snapshot.ts";

/** With more pages than this to read, one archive of the repository is cheaper. */
const SINGLE_READS = 100;
/** A new instance reads at most about this many pages beyond the snapshot. */
const UNSAVED_PAGES = 40;
const BATCH_CHARACTERS = 1_000_000;
/** A function has 60 s. What is not read by then is left for the next search. */
const READING_MS = 30 * SECOND;

/** What one function instance keeps between requests. */
interface Instance {
  pagesFolder: string;
  index: PageIndex;
  /** In the journal. Null until the index is known to be whole. */
  position: string | null;
  unsavedPages: number;
  inTurn: InTurn;
}

const instances = new WeakMap<Database, Instance>();

function entryOf(
  { pagesFolder }: Instance,
  file: FileEntry,
  text: string,
): ReturnType<typeof readEntry> {
  return readEntry(file, titleOfPath(pagesFolder, file.path) ?? "", text);
}

async function readSingly(
  { catalog }: Backend,
  instance: Instance,
  files: FileEntry[],
): Promise<void> {
  const entries = await Promise.all(
    files.map(async (file) => entryOf(instance, file, await catalog.text(file.blob))),
  );
  for (const entry of entries) rememberPlainText(entry);
  instance.index.add(buildSegment(entries));
}

/** False when time ran out. */
async function readInBulk(
  { db, content }: Backend,
  instance: Instance,
  files: FileEntry[],
): Promise<boolean> {
  const deadline = db.clock() + READING_MS;
  const wanted = new Set(files.map(({ path }) => path));
  let batch: ReturnType<typeof readEntry>[] = [];
  let characters = 0;
  let isStoring = true;
  const flush = async (): Promise<void> => {
    instance.index.add(buildSegment(batch));
    if (isStoring) {
      await storePlainTexts(db, batch).catch((error: unknown) => {
        logFault("storing snippets", error);
        isStoring = false;
      });
    }
    [batch, characters] = [[], 0];
  };
  for await (const file of content.readAll((await content.head()) ?? "", (path) =>
    wanted.has(path),
  )) {
    const text = decodeText(file.bytes);
    batch.push(entryOf(instance, file, text));
    characters += text.length;
    if (characters > BATCH_CHARACTERS) await flush();
    if (db.clock() > deadline) break;
  }
  await flush();
  return db.clock() <= deadline;
}

/** The journal only says where to look. The catalog says what is there, so order does not matter. */
async function compare(
  { catalog }: Backend,
  { index, pagesFolder }: Instance,
  paths: string[] | null,
): Promise<{ changed: FileEntry[]; removed: string[] }> {
  const listed = paths
    ? (await catalog.find(paths)).filter((file) => file !== null)
    : await catalog.all();
  const pages = listed.filter(({ path }) => titleOfPath(pagesFolder, path) !== null);
  const present = new Set(pages.map(({ path }) => path));
  return {
    changed: pages.filter(({ path, blob }) => index.pages.get(path)?.blob !== blob),
    removed: (paths ?? [...index.pages.keys()]).filter((path) => !present.has(path)),
  };
}

/** Takes the stored snapshot if this instance has nothing yet. False if there is none. */
async function meetSnapshot(db: Database, { index, pagesFolder }: Instance): Promise<boolean> {
  if (index.pages.size > 0) return hasSnapshot(db, pagesFolder);
  const snapshot = await loadSnapshot(db, pagesFolder);
  if (snapshot) index.add(snapshot);
  return snapshot !== null;
}

/** Without Redis there is no position, and the index is compared with the whole of git. */
function readNews(db: Database, { index, position }: Instance): Promise<News> {
  const none = async (): Promise<News> => ({ position: null, paths: null });
  if (index.pages.size > 0) return redisOrGit(db, () => readJournal(db, position), none);
  // A new instance does better to wait for a slow Redis than to read every page.
  return readJournal(db, position).catch(none);
}

async function catchUp(backend: Backend, instance: Instance): Promise<boolean> {
  const { db } = backend;
  const { index, pagesFolder } = instance;
  const news = await readNews(db, instance);
  if (news.paths?.length === 0) return true;
  const isStored =
    news.paths !== null ||
    news.position === null ||
    (await meetSnapshot(db, instance).catch((error: unknown) =>
      logFault("loading the search index", error),
    ));

  const { changed, removed } = await compare(backend, instance, news.paths);
  for (const path of removed) index.remove(path);
  let complete = true;
  if (changed.length > SINGLE_READS || (changed.length > 0 && index.pages.size === 0)) {
    complete = await readInBulk(backend, instance, changed);
  } else if (changed.length > 0) await readSingly(backend, instance, changed);
  instance.position = complete ? (news.position ?? instance.position) : null;
  instance.unsavedPages += changed.length;

  if (removed.length > 0) backend.later(dropPlainTexts(db, removed));
  if (!isStored || !complete || instance.unsavedPages >= UNSAVED_PAGES) {
    instance.unsavedPages = 0;
    backend.later(saveSnapshot(db, pagesFolder, index.compact()));
  }
  return complete;
}

/**
 * The index with every finished save in it, for one Redis command when nothing has changed. A new
 * instance starts from the snapshot in Redis or, failing that, from git.
 */
export async function currentIndex(
  backend: Backend,
  { site: { pagesFolder } }: Settings,
): Promise<{ index: PageIndex; complete: boolean }> {
  const known = instances.get(backend.db);
  const instance: Instance =
    known?.pagesFolder === pagesFolder
      ? known
      : {
          pagesFolder,
          index: new PageIndex(),
          position: null,
          unsavedPages: 0,
          inTurn: takeTurns(),
        };
  instances.set(backend.db, instance);
  try {
    return {
      index: instance.index,
      complete: await instance.inTurn(() => catchUp(backend, instance)),
    };
  } catch (error) {
    if (instance.index.pages.size === 0) throw error;
    logFault("updating the search index", error);
    return { index: instance.index, complete: false };
  }
}
