import { refuse, type Refusal } from "../core/refusal.ts";
import { readFields, type Database } from "../storage/database.ts";
import { fieldOf, kindOf, type TargetKind } from "./block-target.ts";
import { inForce, sweep, untilText, type Expiring } from "./expiry.ts";

/** Lasts, because a block may have no end. Upkeep removes the expired ones. */
const BLOCKS = "blocks";

export interface NewBlock extends Expiring {
  /** An account's name, a pseudonym, an address or a CIDR range. */
  target: string;
  reason: string;
  by: string;
  /** Set if the address that this account last edited from is blocked with it. */
  autoblock?: true;
}

export interface Block extends NewBlock {
  kind: TargetKind | "autoblock";
  created: number;
}

/** Replaces any block on the same target. */
export async function addBlock(db: Database, input: NewBlock): Promise<Block> {
  const block = { ...input, kind: kindOf(input.target), created: db.clock() };
  await db.redis.hset(db.key(BLOCKS), { [fieldOf(block.target)]: JSON.stringify(block) });
  return block;
}

export async function deleteBlock(db: Database, target: string): Promise<boolean> {
  return (await db.redis.hdel(db.key(BLOCKS), fieldOf(target))) > 0;
}

/** Null lifts it. It names neither address nor account: whoever shares the address reads its reason. */
export async function setAutoblock(
  db: Database,
  field: string,
  expires: number | null,
): Promise<void> {
  if (expires === null) {
    await db.redis.hdel(db.key(BLOCKS), field);
    return;
  }
  const reason = "A blocked account has edited from it.";
  const block: Block = {
    kind: "autoblock",
    target: "",
    by: "",
    reason,
    expires,
    created: db.clock(),
  };
  await db.redis.hset(db.key(BLOCKS), { [field]: JSON.stringify(block) });
}

/** The blocks in force under any of these fields. One command. */
export async function findBlocks(db: Database, fields: string[]): Promise<Block[]> {
  const stored = await readFields(db, BLOCKS, fields);
  return stored
    .flatMap((text) => (text ? [JSON.parse(text) as Block] : []))
    .filter((block) => inForce(block, db.clock()));
}

/** Newest first. An autoblock shows only as a mark on its account's block. */
export async function allBlocks(db: Database): Promise<Block[]> {
  return (await sweep<Block>(db, BLOCKS))
    .filter(({ kind }) => kind !== "autoblock")
    .sort((a, b) => b.created - a.created);
}

export function blockRefusal(block: Block): Refusal {
  const who = block.kind === "account" ? "Your account" : "Your network address";
  const reason = block.reason ? ` Reason: ${block.reason}` : "";
  return refuse(
    "blocked",
    `${who} is blocked from changing this wiki${untilText(block)}.${reason}`,
  );
}
