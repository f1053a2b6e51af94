/** The edits whose pull requests are open. `site.maxPullRequests` caps their number. */
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { MINUTE, SECOND } from "../../core/clock.ts";
import { logFault } from "../../core/log-line.ts";
import { StoreUnavailable } from "../../storage/content-store.ts";
import { readHash, type Database } from "../../storage/database.ts";
import { textOf, type Draft } from "../draft.ts";
import { publishedEditSchema } from "../learning/published-edits.ts";
import { draftKey, HELD, packDraft, settlementKey } from "../queue/waiting-edits.ts";

export const PROPOSALS = "proposals";
const LOCK = "limit:proposing";
const PATIENCE_MS = 10 * SECOND;
const PAUSE_MS = 250;

const proposalSchema = z.object({
  id: z.string(),
  number: z.number(),
  url: z.string(),
  author: z.string(),
  /** What a merge or a close teaches the model. Null for a trusted editor. */
  record: publishedEditSchema.nullable(),
});
export type Proposal = z.infer<typeof proposalSchema>;

/** Half of the id: the whole of it shows the edit's state, and is for its author. */
export function branchOf(id: string): string {
  return `hedgerow/${id.slice(0, 16)}`;
}

export async function readProposals(db: Database): Promise<Proposal[]> {
  const stored = [...(await readHash(db, PROPOSALS)).values()];
  return stored.map((text) => proposalSchema.parse(JSON.parse(text)));
}

export async function readProposal(db: Database, id: string): Promise<Proposal | null> {
  const text = await db.redis.hget<string>(db.key(PROPOSALS), id);
  return text === null ? null : proposalSchema.parse(JSON.parse(text));
}

/** Keeps the text for its author, and takes an approved edit out of the review queue. */
export async function addProposal(db: Database, draft: Draft, proposal: Proposal): Promise<void> {
  const files = draft.files.map((file) => ({ ...file, content: textOf(file.content) }));
  const packed = await packDraft({ ...draft, files, sender: undefined });
  await db.redis
    .multi()
    .hset(db.key(PROPOSALS), { [draft.id]: JSON.stringify(proposal) })
    .set(draftKey(db, draft.id), packed)
    .del(settlementKey(db, draft.id))
    .hdel(db.key(HELD), draft.id)
    .exec();
}

/** Of several callers at once, only one is told true. */
export async function removeProposal(db: Database, id: string): Promise<boolean> {
  return (await db.redis.hdel(db.key(PROPOSALS), id)) === 1;
}

/** Pull requests are opened one at a time in all instances, so none is made twice or over the cap. */
export async function proposeAlone<T>(db: Database, work: () => Promise<T>): Promise<T> {
  const deadline = Date.now() + PATIENCE_MS;
  while (!(await db.redis.set(db.key(LOCK), "1", { nx: true, px: MINUTE }))) {
    if (Date.now() > deadline)
      throw new StoreUnavailable("Other pull requests are being opened.", 5);
    await sleep(PAUSE_MS);
  }
  try {
    return await work();
  } finally {
    await db.redis.del(db.key(LOCK)).catch((error: unknown) => logFault("unlocking", error));
  }
}
