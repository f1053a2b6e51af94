/**
 * `fetch` for the short exchanges with Redis, GitHub and the purge API, over Node's HTTP client.
 * Node's own `fetch` compiles a WebAssembly parser on first use, which costs a new function
 * instance about 80 ms more of processor time.
 */
import { Agent, request, type IncomingMessage } from "node:http";
import { Agent as SecureAgent } from "node:https";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";

const IDLE_MS = 4000;
const REDIRECTS = [301, 302, 303, 307, 308];

const options = { keepAlive: true, timeout: IDLE_MS };
const agents = { plain: new Agent(options), secure: new SecureAgent(options) };
const lastUsed = new Map<string, number>();

/** A frozen instance runs no timer, so its idle connections may be dead without its knowing. */
function agentFor({ protocol, origin }: URL): Agent {
  const agent = protocol === "https:" ? agents.secure : agents.plain;
  if (Date.now() - (lastUsed.get(origin) ?? Infinity) > IDLE_MS) {
    for (const socket of Object.values(agent.freeSockets).flat()) socket?.destroy();
  }
  lastUsed.set(origin, Date.now());
  return agent;
}

function exchange(url: URL, init: RequestInit, body?: string): Promise<[IncomingMessage, Buffer]> {
  const headers = {
    ...Object.fromEntries(new Headers(init.headers)),
    "accept-encoding": "gzip",
    // Node gives a DELETE no length by itself.
    ...(body !== undefined && { "content-length": Buffer.byteLength(body) }),
  };
  const sent = { method: init.method, headers, signal: init.signal ?? undefined };
  return new Promise((resolve, reject) => {
    const outgoing = request(url, { ...sent, agent: agentFor(url) }, (reply) => {
      const parts: Buffer[] = [];
      reply.on("data", (part: Buffer) => parts.push(part)).on("error", reject);
      reply.on("end", () => resolve([reply, Buffer.concat(parts)]));
    });
    outgoing.on("error", reject).end(body);
  });
}

async function toResponse(reply: IncomingMessage, bytes: Buffer): Promise<Response> {
  const { "content-encoding": encoding, ...fields } = reply.headers;
  const headers = Object.entries(fields).map(([name, value]) => [name, String(value)]);
  const isPacked = encoding === "gzip" && bytes.length > 0;
  const body = isPacked ? await promisify(gunzip)(bytes) : bytes;
  const status = reply.statusCode;
  const hasBody = status !== 204 && status !== 205 && status !== 304;
  return new Response(hasBody ? (body as Buffer<ArrayBuffer>) : null, {
    status,
    headers: headers as [string, string][],
  });
}

/** Reads the reply whole, and fails as `fetch` does. Redirects and other bodies are left to `fetch`. */
export async function lightFetch(url: string, init: RequestInit = {}): Promise<Response> {
  const body = init.body ?? undefined;
  if (body !== undefined && typeof body !== "string") return fetch(url, init);
  let response: Response;
  try {
    response = await toResponse(...(await exchange(new URL(url), init, body)));
  } catch (cause) {
    init.signal?.throwIfAborted();
    throw new TypeError("fetch failed", { cause });
  }
  return REDIRECTS.includes(response.status) ? fetch(url, init) : response;
}
