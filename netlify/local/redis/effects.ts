import { deserialize, serialize } from "node:v8";
import type { CommandPlan, RedisDataValue, RedisMutationEvent } from "js-redis-server/core";
import type { Engine } from "./engine.ts";

/** What a command did, in a form that gives the same data whenever it is replayed. */
type Effect =
  | { kind: "value"; key: Buffer; value: RedisDataValue; expiresAt: number | undefined }
  | { kind: "command"; name: string; args: Buffer[] }
  | { kind: "expiry"; key: Buffer; expiresAt: number | undefined }
  | { kind: "delete"; key: Buffer }
  | { kind: "flush" };

/** These change one collection, with no use of time or chance, so the rest of it is not written. */
const REPEATABLE = new Set(
  `hset hsetnx hmset hdel hincrby hincrbyfloat lpush rpush lpop rpop lrem lset ltrim sadd srem
   zadd zincrby zrem zremrangebyrank zremrangebyscore zpopmin zpopmax`.split(/\s+/),
);

const KEYS_PER_FRAME = 200;

function effectOf(event: RedisMutationEvent, plan: CommandPlan | undefined): Effect {
  switch (event.type) {
    case "write":
      if (plan && REPEATABLE.has(plan.definition.name)) {
        return { kind: "command", name: plan.definition.name, args: [...plan.rawArgs] };
      }
      return { kind: "value", key: event.key, value: event.value, expiresAt: event.expiresAt };
    case "expire":
      return { kind: "expiry", key: event.key, expiresAt: event.expiresAt };
    case "persist":
      return { kind: "expiry", key: event.key, expiresAt: undefined };
    case "delete":
    case "evict":
      return { kind: "delete", key: event.key };
    case "flush":
      return { kind: "flush" };
  }
}

/** Encodes at once, because a later command may change the value in place. */
export function encodeEffect(event: RedisMutationEvent, plan: CommandPlan | undefined): Buffer {
  return serialize(effectOf(event, plan));
}

export function encodeFrame(effects: Buffer[]): Buffer {
  return serialize(effects);
}

/** Frames that make the engine's present data from nothing. */
export function* snapshot({ database }: Engine): Generator<Buffer> {
  const entries = database.entriesSnapshot();
  while (entries.length > 0) {
    const batch = entries.splice(0, KEYS_PER_FRAME);
    yield encodeFrame(batch.map((entry) => serialize({ kind: "value", ...entry })));
  }
}

export async function replay(engine: Engine, frames: Iterable<Buffer>): Promise<void> {
  const { database } = engine;
  // Expiries are applied last: one that has passed by now may have been extended in time.
  const expiries = new Map<string, number | undefined>();
  for (const frame of frames) {
    for (const encoded of deserialize(frame) as Buffer[]) {
      const effect = deserialize(encoded) as Effect;
      if (effect.kind === "command") {
        await engine.execute(effect.name, effect.args);
      } else if (effect.kind === "flush") {
        database.flush();
        expiries.clear();
      } else {
        if (effect.kind === "value") database.set(effect.key, effect.value);
        if (effect.kind === "delete") database.delete(effect.key);
        const expiresAt = effect.kind === "delete" ? undefined : effect.expiresAt;
        expiries.set(effect.key.toString("latin1"), expiresAt);
      }
    }
  }
  for (const [key, expiresAt] of expiries) {
    if (expiresAt !== undefined) database.expire(Buffer.from(key, "latin1"), expiresAt);
  }
}
