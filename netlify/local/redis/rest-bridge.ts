import { randomBytes } from "node:crypto";
import { z } from "zod";
import { startJsonService } from "../json-service.ts";
import type { JsonAnswer, JsonRequest, JsonService } from "../json-service.ts";
import type { Command, RedisConnection, Reply } from "./connection.ts";
import { createScriptAdapter } from "./script-flags.ts";

export interface RestBridge extends JsonService {
  token: string;
  /** As clients sent them: a script is one command. */
  stats: { requests: number; commands: number };
}

const argument = z
  .unknown()
  .transform((value) => (typeof value === "string" ? value : JSON.stringify(value)));
const commandSchema = z.tuple([z.string()], argument);
const batchSchema = z.array(commandSchema).min(1);

function encode(reply: Reply, encoding: BufferEncoding): unknown {
  if (Array.isArray(reply)) return reply.map((item) => encode(item, encoding));
  if (reply === null || typeof reply === "number" || reply === "OK") return reply;
  return Buffer.from(reply instanceof Error ? reply.message : reply).toString(encoding);
}

/** Upstash's REST protocol, on loopback, in front of any Redis. */
export async function startRestBridge(
  redis: RedisConnection,
  maxRequestBytes = 10 * 1024 * 1024,
): Promise<RestBridge> {
  const token = randomBytes(24).toString("base64url");
  const stats = { requests: 0, commands: 0 };
  const adaptScript = createScriptAdapter();

  function accept(commands: Command[]): Command[] {
    stats.commands += commands.length;
    return commands.map(adaptScript);
  }

  async function answer({ path, headers, body: bytes }: JsonRequest): Promise<JsonAnswer> {
    if (headers.get("authorization") !== `Bearer ${token}`) {
      return [401, { error: "WRONGPASS invalid or missing auth token" }];
    }
    stats.requests++;
    if (bytes.length > maxRequestBytes) {
      const sizes = `Limit: ${maxRequestBytes} bytes, Actual: ${bytes.length} bytes`;
      return [400, { error: `ERR max request size exceeded. ${sizes}` }];
    }
    const body: unknown = JSON.parse(bytes.toString());
    const encoding = headers.get("upstash-encoding") === "base64" ? "base64" : "utf8";
    const present = (reply: Reply): object =>
      reply instanceof Error ? { error: reply.message } : { result: encode(reply, encoding) };

    if (path === "/pipeline") {
      return [200, (await redis.run(accept(batchSchema.parse(body)))).map(present)];
    }
    if (path === "/multi-exec") {
      const replies = await redis.run([["MULTI"], ...accept(batchSchema.parse(body)), ["EXEC"]]);
      const outcome = replies.at(-1) ?? null;
      return Array.isArray(outcome) ? [200, outcome.map(present)] : [400, present(outcome)];
    }
    const [reply = null] = await redis.run(accept([commandSchema.parse(body)]));
    return [reply instanceof Error ? 400 : 200, present(reply)];
  }

  return { ...(await startJsonService(answer)), token, stats };
}
