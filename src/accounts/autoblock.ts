/**
 * Blocking an account also blocks the address that it last edited from, for a day. Only a keyed
 * hash of that address is kept, so no page, reply or log can show it.
 */
import { createHmac } from "node:crypto";
import { subscriberOf } from "../core/address.ts";
import { DAY } from "../core/clock.ts";
import { fold } from "../core/title.ts";
import type { Database } from "../storage/database.ts";
import { allBlocks, setAutoblock, type Block } from "./blocks.ts";
import type { Visit } from "./visit.ts";

/** An address that has been unused for longer has probably passed to someone else. */
const REMEMBERED = 30 * DAY;

const keyOf = (db: Database, name: string): string => db.key(`last-address:${fold(name)}`);

const endOf = ({ created, expires }: Block): number => Math.min(created + DAY, expires ?? Infinity);

/** Where an autoblock on the editor's address would be. Not async, so it joins a round trip. */
export function autoblockField({ backend, editor }: Visit): string {
  const hash = createHmac("sha256", backend.secret).update(
    `autoblock:${subscriberOf(editor.address)}`,
  );
  return `auto:${hash.digest("hex").slice(0, 32)}`;
}

export async function rememberAddress(visit: Visit): Promise<void> {
  const { db } = visit.backend;
  await db.redis.set(keyOf(db, visit.editor.name), autoblockField(visit), { px: REMEMBERED });
}

/** Call after an account's block is made, changed or lifted. Other accounts may share its address. */
export async function updateAutoblock(db: Database, name: string): Promise<void> {
  const field = await db.redis.get<string>(keyOf(db, name));
  if (!field) return;
  const recent = (await allBlocks(db)).filter(
    (block) => block.autoblock && endOf(block) > db.clock(),
  );
  const keys = recent.map(({ target }) => keyOf(db, target));
  const fields = keys.length > 0 ? await db.redis.mget<(string | null)[]>(...keys) : [];
  const [longest] = recent
    .filter((_, index) => fields[index] === field)
    .sort((a, b) => endOf(b) - endOf(a));
  await Promise.all([
    setAutoblock(db, field, longest ? endOf(longest) : null),
    // Lifting the block has to find the address again.
    db.redis.pexpire(keyOf(db, name), REMEMBERED),
  ]);
}
