import { deflateRawSync } from "node:zlib";
import { LRUCache } from "lru-cache";
import { isMdx } from "../../core/paths.ts";
import { DAY } from "../../core/clock.ts";
import { logFault } from "../../core/log-line.ts";
import type { Backend } from "../../storage/backend.ts";
import type { FileEntry } from "../../storage/content-store.ts";
import { readFields, type Database } from "../../storage/database.ts";
import { unpack } from "../../storage/packed.ts";
import { parsePage } from "../markdown/parse.ts";

/** Each page's text without markup, by path, so that all snippets of a search cost one command. */
const TEXTS = "cache:search:texts";
/** A part of a snapshot may share the request. */
const REQUEST_CHARACTERS = 450_000;

const remembered = new LRUCache<string, string>({
  maxSize: 4_000_000,
  sizeCalculation: (text) => text.length + 100,
});

export interface PlainText {
  page: FileEntry;
  plainText: string;
}

export function rememberPlainText({ page, plainText }: PlainText): void {
  remembered.set(page.blob, plainText);
}

export async function storePlainTexts(db: Database, texts: PlainText[]): Promise<void> {
  const requests: { fields: Record<string, string>; size: number }[] = [];
  for (const { page, plainText } of texts) {
    // For thousands of short texts, a trip to the thread pool costs more than the work.
    const value = page.blob + deflateRawSync(plainText).toString("base64");
    const size = value.length + page.path.length * 3;
    const last = requests.at(-1);
    if (last && last.size + size <= REQUEST_CHARACTERS) {
      last.fields[page.path] = value;
      last.size += size;
    } else if (size <= REQUEST_CHARACTERS) requests.push({ fields: { [page.path]: value }, size });
  }
  for (const { fields } of requests) {
    await Promise.all([
      db.redis.hset(db.key(TEXTS), fields),
      db.redis.pexpire(db.key(TEXTS), 90 * DAY),
    ]);
  }
}

export async function dropPlainTexts(db: Database, paths: string[]): Promise<void> {
  for (let start = 0; start < paths.length; start += 1000) {
    await db.redis.hdel(db.key(TEXTS), ...paths.slice(start, start + 1000));
  }
}

/** By blob. A page that cannot be read now is left out: a result without a snippet still helps. */
export async function readPlainTexts(
  backend: Backend,
  pages: FileEntry[],
): Promise<Map<string, string>> {
  const { db, catalog } = backend;
  const texts = new Map<string, string>();
  const unknown = pages.filter(({ blob }) => {
    const text = remembered.get(blob);
    if (text !== undefined) texts.set(blob, text);
    return text === undefined;
  });
  const paths = unknown.map(({ path }) => path);
  // Waiting for a slow Redis is better than asking GitHub for every result.
  const stored = await readFields(db, TEXTS, paths).catch(() => []);
  const parsed: PlainText[] = [];
  const read = async (page: FileEntry, index: number): Promise<void> => {
    const value = stored[index];
    const isStored = value?.startsWith(page.blob);
    const plainText =
      value && isStored
        ? unpack(value.slice(page.blob.length))
        : parsePage(await catalog.text(page.blob), { mdx: isMdx(page.path) }).plainText;
    if (!isStored) parsed.push({ page, plainText });
    rememberPlainText({ page, plainText });
    texts.set(page.blob, plainText);
  };
  await Promise.all(
    unknown.map((page, index) =>
      read(page, index).catch((error: unknown) => logFault("reading a snippet", error)),
    ),
  );
  if (parsed.length > 0) backend.later(storePlainTexts(db, parsed));
  return texts;
}
