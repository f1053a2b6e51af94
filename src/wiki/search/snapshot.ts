import { promisify } from "node:util";
import { deflateRaw, inflateRawSync } from "node:zlib";
import { DAY, MINUTE } from "../../core/clock.ts";
import type { Database } from "../../storage/database.ts";
import type { Segment } from "./segment.ts";

/** Raise it when pages are read into terms in a new way. */
const FORMAT = 2;
const PART_CHARACTERS = 450_000;
const KEPT_MS = 90 * DAY;

const deflate = promisify(deflateRaw);

/** Each posting as its distance from the one before, and bytes by rank: both help deflate. */
function gapBytes({ postings }: Segment): Uint8Array {
  const size = postings.length;
  const bytes = new Uint8Array(size * 4);
  for (let index = 0, previous = 0; index < size; index++) {
    const posting = postings[index] ?? 0;
    const gap = (posting >>> 8) - previous;
    previous = posting >>> 8;
    bytes[index] = posting;
    bytes[size + index] = gap;
    bytes[2 * size + index] = gap >> 8;
    bytes[3 * size + index] = gap >> 16;
  }
  return bytes;
}

function gather(bytes: Uint8Array): Uint32Array {
  const size = bytes.length / 4;
  const postings = new Uint32Array(size);
  const at = (rank: number, index: number): number => bytes[rank * size + index] ?? 0;
  for (let index = 0, place = 0; index < size; index++) {
    place = (place + (at(1, index) | (at(2, index) << 8) | (at(3, index) << 16))) & 0xffffff;
    postings[index] = place * 256 + at(0, index);
  }
  return postings;
}

async function encode(segment: Segment): Promise<string> {
  const { pages, terms, starts } = segment;
  const counts = terms.map((_, index) => (starts[index + 1] ?? 0) - (starts[index] ?? 0));
  const packed = await Promise.all([
    deflate(JSON.stringify({ pages, terms, counts })),
    deflate(gapBytes(segment), { level: 3 }),
  ]);
  return packed.map((bytes) => bytes.toString("base64")).join(" ");
}

function decode(encoded: string): Segment {
  const [head, body] = encoded
    .split(" ")
    .map((part) => inflateRawSync(Buffer.from(part, "base64")));
  const { pages, terms, counts } = JSON.parse(String(head)) as Segment & { counts: number[] };
  const starts = new Uint32Array(terms.length + 1);
  for (const [index, count] of counts.entries()) starts[index + 1] = (starts[index] ?? 0) + count;
  return { pages, terms, starts, postings: gather(body ?? new Uint8Array()) };
}

/** Holds the id of the current snapshot and the number of its parts. */
function pointerKey(db: Database, pagesFolder: string): string {
  return db.key(`cache:search:index:${FORMAT}:${pagesFolder}`);
}

export async function hasSnapshot(db: Database, pagesFolder: string): Promise<boolean> {
  return (await db.redis.exists(pointerKey(db, pagesFolder))) === 1;
}

/** Parts go one at a time, since calls made together would share one request that is too large. */
export async function saveSnapshot(
  db: Database,
  pagesFolder: string,
  segment: Segment,
): Promise<void> {
  const encoded = await encode(segment);
  const id = crypto.randomUUID();
  const key = db.key(`cache:search:parts:${id}`);
  let count = 0;
  for (let start = 0; start < encoded.length; start += PART_CHARACTERS) {
    const part = encoded.slice(start, start + PART_CHARACTERS);
    [count] = await Promise.all([db.redis.rpush(key, part), db.redis.pexpire(key, 10 * MINUTE)]);
  }
  const [, replaced] = await Promise.all([
    db.redis.pexpire(key, KEPT_MS),
    db.redis.set<string>(pointerKey(db, pagesFolder), `${id} ${count}`, { px: KEPT_MS, get: true }),
  ]);
  // Another instance may be half-way through reading the old one.
  if (replaced)
    await db.redis.pexpire(db.key(`cache:search:parts:${replaced.split(" ")[0]}`), MINUTE);
}

export async function loadSnapshot(db: Database, pagesFolder: string): Promise<Segment | null> {
  const [id, count] = (await db.redis.get<string>(pointerKey(db, pagesFolder)))?.split(" ") ?? [];
  if (!id) return null;
  let encoded = "";
  for (let index = 0; index < Number(count); index++) {
    const part: unknown = await db.redis.lindex(db.key(`cache:search:parts:${id}`), index);
    if (typeof part !== "string") return null;
    encoded += part;
  }
  return decode(encoded);
}
