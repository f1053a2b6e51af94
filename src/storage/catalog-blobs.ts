import { LRUCache } from "lru-cache";
import { DAY } from "../core/clock.ts";
import { decodeText } from "../core/decode-text.ts";
import type { ContentStore } from "./content-store.ts";
import type { Database } from "./database.ts";
import { pack, packAtOnce, unpack } from "./packed.ts";
import { redisOrGit } from "./redis-or-git.ts";

const KEPT_MS = 30 * DAY;
const SHORT_BYTES = 16 * 1024;
const LARGEST_PACKED = 800_000;

const remembered = new LRUCache<string, string>({
  maxSize: 8_000_000,
  sizeCalculation: (text) => text.length + 100,
});

export async function cacheBlob(db: Database, blob: string, bytes: Uint8Array): Promise<void> {
  const text = decodeText(bytes);
  remembered.set(blob, text);
  // With no wait here, an ordinary page shares a request with the rest of its save.
  const packed = bytes.length <= SHORT_BYTES ? packAtOnce(text) : await pack(text);
  if (packed.length > LARGEST_PACKED) return;
  await db.redis.set(db.key(`cache:blob:${blob}`), packed, { px: KEPT_MS });
}

/** The blob is gone from git, as after a force-push. */
export class MissingBlob extends Error {}

/** `later` takes the filling of the cache, for which no reader waits. */
export async function blobText(
  db: Database,
  content: ContentStore,
  blob: string,
  later: (work: Promise<unknown>) => void,
  onAskingGit?: () => void,
): Promise<string> {
  const known = remembered.get(blob);
  if (known !== undefined) return known;

  let reading: Promise<string> | undefined;
  const readFromGit = async (): Promise<string> => {
    onAskingGit?.();
    const bytes = await content.readBlob(blob);
    if (!bytes) throw new MissingBlob(`The repository has no blob ${blob}.`);
    later(cacheBlob(db, blob, bytes));
    return decodeText(bytes);
  };
  const fromGit = (): Promise<string> => (reading ??= readFromGit());
  const fromRedis = async (): Promise<string | null> => {
    // A page that is still being read stays, for the day that git is down.
    const packed = await db.redis.getex<string>(db.key(`cache:blob:${blob}`), { px: KEPT_MS });
    return packed === null ? null : unpack(packed);
  };
  const text = (await redisOrGit(db, fromRedis, fromGit)) ?? (await fromGit());
  remembered.set(blob, text);
  return text;
}
