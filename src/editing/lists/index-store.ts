import { logFault } from "../../core/log-line.ts";
import { readHash, type Database } from "../../storage/database.ts";
import { RecentValues } from "../../storage/recent-values.ts";
import { buildIndex } from "../../defences/links/index-builder.ts";
import { INDEX_FORMAT } from "../../defences/links/index-format.ts";
import { readList } from "../../defences/links/list.ts";
import { readPieces, retirePieces, writePieces } from "./pieces.ts";
import { RuleIndex } from "../../defences/links/rule-index.ts";
import type { RuleKind } from "../../defences/links/rule.ts";

/** The number of pieces of each stored index. An index lasts until no list has its content. */
const STORED = "cache:links:indexes";

/** One version of one list. */
export interface ListVersion {
  /** The name under which the hit log shows this list. */
  source: string;
  kind: RuleKind;
  /** Names the content: equal ids mean equal rules. */
  id: string;
  text(): Promise<string>;
}

// Enough for the five lists and every source.
const loaded = new RecentValues<RuleIndex>(16);

function nameOf({ kind, id }: ListVersion): string {
  return `cache:links:index:${INDEX_FORMAT}:${kind}:${id}`;
}

async function build(list: ListVersion): Promise<Uint8Array> {
  return buildIndex(readList(await list.text(), list.kind).rules);
}

export async function storeIndex(
  db: Database,
  list: ListVersion,
  index: Uint8Array,
): Promise<void> {
  const count = await writePieces(db, nameOf(list), Buffer.from(index).toString("base64"));
  await db.redis.hset(db.key(STORED), { [nameOf(list)]: count });
}

/** Builds the indexes that these lists lack, and lets the indexes of all other lists expire. */
export async function keepIndexes(db: Database, lists: ListVersion[]): Promise<void> {
  const stored = await readHash(db, STORED);
  const wanted = new Map(lists.map((list) => [nameOf(list), list]));
  for (const [name, list] of wanted) {
    if (!stored.has(name)) await storeIndex(db, list, await build(list));
  }
  for (const [name, count] of stored) {
    if (wanted.has(name)) continue;
    await Promise.all([db.redis.hdel(db.key(STORED), name), retirePieces(db, name, Number(count))]);
  }
}

export function loadIndex(db: Database, list: ListVersion): Promise<RuleIndex> {
  return loaded.get(db.key(nameOf(list)), async () => {
    const base64 = await readPieces(db, nameOf(list));
    if (base64 !== null) return new RuleIndex(Buffer.from(base64, "base64"), list.kind);
    // Redis has lost it, or the list is a moment old. A slow save beats a refused or unchecked one.
    const index = await build(list);
    await storeIndex(db, list, index).catch((error) => logFault("storing a link index", error));
    return new RuleIndex(index, list.kind);
  });
}
