import {
  ClientSession,
  createRedisCommandExecutor,
  RedisResult,
  RedisServerState,
  type CommandPlan,
  type RedisDataValue,
  type RedisDatabase,
  type RedisMutationEvent,
  type RedisValue,
} from "js-redis-server/core";
import type { Reply } from "./connection.ts";

export interface EngineObserver {
  /** Before every command, those that a script calls included. */
  command(plan: CommandPlan): void;
  /** The event's value is the live one: copy what must last. */
  mutation(event: RedisMutationEvent): void;
}

export interface Engine {
  database: RedisDatabase;
  execute(name: string, args: Buffer[]): Promise<Reply>;
  close(): void;
}

interface Internals {
  keyspace: {
    get(key: Buffer): RedisDataValue | null;
    getLiveEntry(key: Buffer): { value: RedisDataValue } | null;
  };
}

/**
 * The library copies a whole value on every read and for every listener, so one HGET on a hash of
 * 10,000 pages costs milliseconds. Its commands never change what they read, so sharing is safe.
 * Nothing listens to the bus but WATCH and keyspace events, and Upstash's REST API has neither.
 */
function shareValues(database: RedisDatabase, observer: EngineObserver): void {
  const { keyspace } = database as unknown as Internals;
  keyspace.get = (key) => keyspace.getLiveEntry(key)?.value ?? null;
  database.mutations.emit = (event) => observer.mutation(event);
}

function toReply(value: RedisValue): Reply {
  switch (value.kind) {
    case "simple-string":
    case "bulk-string":
    case "verbatim":
      return value.value;
    case "integer":
    case "boolean":
      return Number(value.value);
    case "double":
    case "big-number":
      return Buffer.from(String(value.value).replace("Infinity", "inf"));
    case "array":
    case "set":
    case "push":
      return value.items.map(toReply);
    case "map":
    case "flat-pairs":
      return value.entries.flat().map(toReply);
    case "map-pairs":
      return value.entries.map((pair) => pair.map(toReply));
    case "null":
    case "null-array":
      return null;
    case "error":
      return new Error(value.code ? `${value.code} ${value.message}` : value.message);
  }
}

/** js-redis-server in this process, with no socket. Commands run in the order they are given. */
export function startEngine(observer: EngineObserver): Engine {
  const server = new RedisServerState({ databaseCount: 1, activeExpiryIntervalMs: 60_000 });
  const database = server.getDatabase(0);
  shareValues(database, observer);
  const executor = createRedisCommandExecutor({
    policies: [{ name: "observer", beforeExecute: (plan) => observer.command(plan) }],
  });
  const session = new ClientSession({ server, executor });
  return {
    database,
    async execute(name, args) {
      const result = await session.execute(name, args);
      if (result instanceof RedisResult) return toReply(result.value);
      result.close();
      return new Error(`ERR ${name} is not supported over REST`);
    },
    close() {
      session.close();
      server.close();
    },
  };
}
