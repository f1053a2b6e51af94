import { DAY } from "../../core/clock.ts";
import { decodeText } from "../../core/decode-text.ts";
import type { Refusal } from "../../core/refusal.ts";
import type { Backend } from "../../storage/backend.ts";
import type { CatalogEntry } from "../../storage/catalog.ts";
import type { Database } from "../../storage/database.ts";
import { HIDDEN_TEXT, isHidden } from "../../wiki/hidden-revisions.ts";
import { isRevision } from "../../wiki/page.ts";

const keyOf = (db: Database, revision: string, path: string): string =>
  db.key(`cache:base:${revision}:${path}`);

/** Notes a revision that is being replaced, so that edits based on it still merge with git down. */
export async function rememberBase(
  db: Database,
  { path, blob, last }: CatalogEntry,
): Promise<void> {
  if (last) await db.redis.set(keyOf(db, last.revision, path), blob, { px: 2 * DAY });
}

/** The blob that a file had at a revision; null if the revision or the file is unknown. */
export async function blobAt(
  { db, content }: Backend,
  path: string,
  revision: string,
  current: CatalogEntry | null,
): Promise<string | null> {
  if (current && [current.last?.revision, current.head].includes(revision)) return current.blob;
  if (!isRevision(revision)) return null;
  const noted = await db.redis.get<string>(keyOf(db, revision, path));
  return noted ?? (await content.read(path, revision))?.blob ?? null;
}

export async function textAt(
  { content }: Backend,
  path: string,
  revision: string | null,
): Promise<string | null> {
  const file = revision && isRevision(revision) ? await content.read(path, revision) : null;
  return file && decodeText(file.bytes);
}

/** The same, for text that is to be published again. */
export async function textToRestore(
  { content, db }: Backend,
  path: string,
  revision: string | null,
): Promise<{ text: string; blob: string } | null | Refusal> {
  const file = revision && isRevision(revision) ? await content.read(path, revision) : null;
  if (!file) return null;
  const { blob, bytes } = file;
  return (await isHidden(db, blob)) ? HIDDEN_TEXT : { text: decodeText(bytes), blob };
}
