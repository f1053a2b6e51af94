/** Git cannot forget, so Redis notes which revisions and texts the wiki no longer shows. */
import { refuse } from "../core/refusal.ts";
import { readFields, readHash, type Database } from "../storage/database.ts";

/**
 * Lasts as long as git keeps the text. A revision's field lists the blobs that it hides, and each
 * of those has a field too, as many revisions can lead to one text.
 */
const HIDDEN = "hidden-revisions";

export const HIDDEN_TEXT = refuse(
  "forbidden",
  "A moderator has hidden that text, so it cannot be shown or brought back.",
);

/** Those of these revisions and blobs that are hidden. One command. */
export async function findHidden(db: Database, ids: string[]): Promise<Set<string>> {
  const stored = await readFields(db, HIDDEN, ids);
  return new Set(ids.filter((_, index) => typeof stored[index] === "string"));
}

export async function isHidden(db: Database, blob: string | null | undefined): Promise<boolean> {
  return !!blob && (await findHidden(db, [blob])).size > 0;
}

export async function putHidden(db: Database, revision: string, blobs: string[]): Promise<void> {
  const [earlier] = await readFields(db, HIDDEN, [revision]);
  const all = [...new Set([...(JSON.parse(earlier ?? "[]") as string[]), ...blobs])];
  const fields = Object.fromEntries(all.map((blob) => [blob, "[]"]));
  await db.redis.hset(db.key(HIDDEN), { ...fields, [revision]: JSON.stringify(all) });
}

/** A text stays hidden while another hidden revision has it. */
export async function deleteHidden(db: Database, revision: string): Promise<void> {
  const fields = await readHash(db, HIDDEN);
  const blobsOf = (stored = "[]"): string[] => JSON.parse(stored) as string[];
  const own = new Set(blobsOf(fields.get(revision)));
  fields.delete(revision);
  const others = new Set([...fields.values()].flatMap((stored) => blobsOf(stored)));
  await db.redis.hdel(db.key(HIDDEN), revision, ...own.difference(others));
}
