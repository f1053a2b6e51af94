/** One record for each published edit of an untrusted editor, kept until newer ones need the room. */
import { crc32 } from "node:zlib";
import { z } from "zod";
import { byteLength } from "../../core/limits.ts";
import { fold } from "../../core/title.ts";
import type { Database } from "../../storage/database.ts";
import { lessonSchema } from "../../defences/vandal/learning/lesson.ts";
import { ACTIONS } from "../draft.ts";
import { readSettlement } from "../queue/waiting-edits.ts";
import { traceSchema } from "./trace.ts";

export const PUBLISHED = "learning:edits";

/** Together these keep the records under 1.4 MB, and so all that is learned under 2 MB. */
export const MOST_RECORDS = 640;
const RECORD_BYTES = 2000;
const DROPPED_AT_ONCE = 64;
/** For more pages than this, reading every record takes fewer commands. */
const PAGES_SCANNED_APART = 4;
/** With the model, this many records fit one request to Redis. */
export const RECORDS_AT_ONCE = 150;

export const publishedEditSchema = z.object({
  /** The draft's id. */
  id: z.string(),
  /** Null if the edit was queued because git was down. */
  revision: z.string().nullable(),
  time: z.number(),
  action: z.enum(ACTIONS),
  /** Follows the page when it is moved. */
  title: z.string(),
  editor: z.string(),
  /** The page's blob before the edit; null if the edit made the page. */
  before: z.string().nullable(),
  /** Null if the model did not read the edit, as with an upload. */
  probability: z.number().nullable(),
  /** The model would have held it, had its mode not been `log`. */
  doubted: z.boolean(),
  reasons: z.array(z.string()),
  sites: z.array(z.string()),
  trace: traceSchema,
  // A lesson of an older format is lost, but its record is not.
  lesson: lessonSchema.nullable().catch(null),
  /** Null while undecided. `gone` is an edit that left its page with no sign of why. */
  verdict: z.enum(["good", "bad", "gone"]).nullable(),
  /** Who gave a good or bad verdict. A moderator has seen the edit only if this says so. */
  source: z.enum(["moderator", "stood", "stranger"]).nullable(),
});
export type PublishedEdit = z.infer<typeof publishedEditSchema>;

function pageKey(title: string): string {
  return crc32(fold(title)).toString(36);
}

/** Starts with the page, so that Redis can pick out one page's records. */
export function fieldOf({ title, id }: PublishedEdit): string {
  return `${pageKey(title)}:${id}`;
}

/** A record that is too long loses its last reasons and sites, and only then its lesson. */
export function serialize(edit: PublishedEdit): string {
  const text = JSON.stringify(edit);
  if (byteLength(text) <= RECORD_BYTES) return text;
  const { reasons, sites, lesson } = edit;
  if (reasons.length > sites.length) return serialize({ ...edit, reasons: reasons.slice(0, -1) });
  if (sites.length > 0) return serialize({ ...edit, sites: sites.slice(0, -1) });
  return lesson ? serialize({ ...edit, lesson: null }) : text;
}

function parse(text: string): PublishedEdit | null {
  try {
    return publishedEditSchema.parse(JSON.parse(text));
  } catch {
    return null;
  }
}

/** By field. A record that cannot be read is null. */
async function scan(db: Database, match: string): Promise<Map<string, PublishedEdit | null>> {
  const found = new Map<string, PublishedEdit | null>();
  let cursor = "0";
  do {
    const [next, flat] = await db.redis.hscan(db.key(PUBLISHED), cursor, { match, count: 1000 });
    for (let at = 0; at < flat.length; at += 2)
      found.set(String(flat[at]), parse(String(flat[at + 1])));
    cursor = String(next);
  } while (cursor !== "0");
  return found;
}

/** The records of these pages, or of all. Oldest first. */
export async function readRecords(db: Database, titles?: string[]): Promise<PublishedEdit[]> {
  const wanted = titles && new Set(titles.map(fold));
  const keys = titles && titles.length <= PAGES_SCANNED_APART ? titles.map(pageKey) : ["*"];
  const found = await Promise.all([...new Set(keys)].map((key) => scan(db, `${key}:*`)));
  return found
    .flatMap((records) => [...records.values()])
    .filter((edit) => edit !== null)
    .filter(({ title }) => wanted?.has(fold(title)) ?? true)
    .sort((a, b) => a.time - b.time);
}

/** The edits that are in git, oldest first. One that was queued gets the revision it was given. */
export async function readPublishedEdits(
  db: Database,
): Promise<(PublishedEdit & { revision: string })[]> {
  const edits = (await readRecords(db)).map(async (edit) => {
    const revision = edit.revision ?? (await readSettlement(db, edit.id))?.revision;
    return revision ? [{ ...edit, revision }] : [];
  });
  return (await Promise.all(edits)).flat();
}

/** Unreadable records go first, then the oldest decided ones, then the least suspect of the rest. */
function byWorth(a: PublishedEdit | null, b: PublishedEdit | null): number {
  const worth = (edit: PublishedEdit | null): number =>
    edit ? (edit.verdict ? -1 : (edit.probability ?? 0)) : -2;
  return worth(a) - worth(b) || (a?.time ?? 0) - (b?.time ?? 0);
}

export async function addRecord(db: Database, edit: PublishedEdit): Promise<void> {
  const key = db.key(PUBLISHED);
  const [, size] = await db.redis
    .pipeline()
    .hset(key, { [fieldOf(edit)]: serialize(edit) })
    .hlen(key)
    .exec();
  if (size <= MOST_RECORDS) return;
  const all = [...(await scan(db, "*"))].filter(([field]) => field !== fieldOf(edit));
  const spare = all
    .sort(([, a], [, b]) => byWorth(a, b))
    .slice(0, Math.max(0, all.length - (MOST_RECORDS - DROPPED_AT_ONCE)));
  if (spare.length > 0) await db.redis.hdel(key, ...spare.map(([field]) => field));
}
