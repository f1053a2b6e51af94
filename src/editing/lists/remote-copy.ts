import { z } from "zod";
import { readFields, readHash, type Database } from "../../storage/database.ts";
import { unpack } from "../../storage/packed.ts";
import type { ListVersion } from "./index-store.ts";
import { readPieces } from "./pieces.ts";

/** By URL. Git has no copy of a remote list, so this and the copies last while the source is set. */
export const REMOTE_STATES = "links:sources";

const copySchema = z.object({
  id: z.string(),
  pieces: z.int(),
  rules: z.int(),
  skipped: z.int(),
  changedAt: z.number(),
  confirmedAt: z.number(),
  etag: z.string().nullable(),
  lastModified: z.string().nullable(),
});

const stateSchema = z.object({
  triedAt: z.number(),
  /** Why the last try failed. */
  error: z.string().nullable(),
  /** The last good copy. */
  copy: copySchema.nullable(),
});

export type RemoteCopy = z.infer<typeof copySchema>;
export type RemoteState = z.infer<typeof stateSchema>;

export async function readRemoteStates(db: Database): Promise<Map<string, RemoteState>> {
  const fields = [...(await readHash(db, REMOTE_STATES))];
  return new Map(fields.map(([url, json]) => [url, stateSchema.parse(JSON.parse(json))]));
}

/** Unlike a read of the whole hash, this shares a request with the rest of a save. */
export async function readRemoteCopies(
  db: Database,
  urls: string[],
): Promise<(RemoteCopy | null)[]> {
  const states = await readFields(db, REMOTE_STATES, urls);
  return states.map((json) => (json === null ? null : stateSchema.parse(JSON.parse(json)).copy));
}

export function copyName(id: string): string {
  return `links:copy:${id}`;
}

export function remoteVersion(db: Database, url: string, id: string): ListVersion {
  const text = async (): Promise<string> => {
    const packed = await readPieces(db, copyName(id));
    if (packed !== null) return unpack(packed);
    // Without its state the source is downloaded afresh, instead of failing every save for good.
    await db.redis.hdel(db.key(REMOTE_STATES), url);
    throw new Error(`Redis has lost its copy of ${url}`);
  };
  return { source: url, kind: "link", id, text };
}
