import { randomBytes } from "node:crypto";
import { createServer, type IncomingMessage } from "node:http";
import { buffer } from "node:stream/consumers";
import { z } from "zod";
import { listen, type Listener } from "../listen.ts";
import type { Command, RedisConnection, Reply } from "./connection.ts";
import { createScriptAdapter } from "./script-flags.ts";

export interface RestBridge extends Listener {
  token: string;
  /** As clients sent them: a script is one command. */
  stats: { requests: number; commands: number };
}

type Answer = [status: number, body: unknown];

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

  async function answer(request: IncomingMessage): Promise<Answer> {
    const bytes = await buffer(request);
    if (request.headers.authorization !== `Bearer ${token}`) {
      return [401, { error: "WRONGPASS invalid or missing auth token" }];
    }
    stats.requests++;
    if (bytes.length > maxRequestBytes) {
      const sizes = `Limit: ${maxRequestBytes} bytes, Actual: ${bytes.length} bytes`;
      return [400, { error: `ERR max request size exceeded. ${sizes}` }];
    }
    const body: unknown = JSON.parse(bytes.toString());
    const encoding = request.headers["upstash-encoding"] === "base64" ? "base64" : "utf8";
    const present = (reply: Reply): object =>
      reply instanceof Error ? { error: reply.message } : { result: encode(reply, encoding) };

    if (request.url === "/pipeline") {
      return [200, (await redis.run(accept(batchSchema.parse(body)))).map(present)];
    }
    if (request.url === "/multi-exec") {
      const replies = await redis.run([["MULTI"], ...accept(batchSchema.parse(body)), ["EXEC"]]);
      const outcome = replies.at(-1) ?? null;
      return Array.isArray(outcome) ? [200, outcome.map(present)] : [400, present(outcome)];
    }
    const [reply = null] = await redis.run(accept([commandSchema.parse(body)]));
    return [reply instanceof Error ? 400 : 200, present(reply)];
  }

  const server = createServer((request, response) => {
    void answer(request)
      .catch((error: unknown): Answer => [400, { error: `ERR ${String(error)}` }])
      .then(([status, body]) => {
        response.writeHead(status, { "content-type": "application/json" });
        response.end(JSON.stringify(body));
      });
  });
  return { ...(await listen(server)), token, stats };
}
