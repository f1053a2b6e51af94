/** A stand-in for a vendor's JSON API, on loopback. */
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { setImmediate as nextTurn } from "node:timers/promises";
import { headersOf } from "./exchange.ts";
import { listen, type Listener } from "./listen.ts";

export interface JsonRequest {
  path: string;
  headers: Headers;
  body: Buffer;
}

export type JsonAnswer = [status: number, body: unknown];

export interface JsonService extends Listener {
  answer(request: JsonRequest): Promise<JsonAnswer>;
}

export async function startJsonService(
  handle: (request: JsonRequest) => JsonAnswer | Promise<JsonAnswer>,
): Promise<JsonService> {
  async function answer(request: JsonRequest): Promise<JsonAnswer> {
    try {
      return await handle(request);
    } catch (error) {
      return [400, { error: `ERR ${String(error)}` }];
    }
  }

  const server = createServer((request, response) => {
    buffer(request)
      .then((body) => answer({ path: request.url ?? "", headers: headersOf(request), body }))
      .then(([status, body]) => {
        response.writeHead(status, { "content-type": "application/json" });
        return response.end(JSON.stringify(body));
      })
      .catch(() => response.destroy());
  });
  return { ...(await listen(server)), answer };
}

/**
 * Lets `fetch` in this process reach these services with no socket, until disposed. Talking HTTP
 * to itself would be a quarter of the host's time for a save.
 */
export function reachInProcess(services: JsonService[]): Disposable {
  const overSocket = globalThis.fetch;
  const byOrigin = new Map(services.map((service) => [new URL(service.url).origin, service]));
  globalThis.fetch = async (input, init) => {
    const url = typeof input === "string" ? URL.parse(input) : null;
    const service = url && byOrigin.get(url.origin);
    if (!service || typeof init?.body !== "string") return overSocket(input, init);
    // A long run of calls must not keep visitors waiting.
    await nextTurn();
    const [headers, body] = [new Headers(init.headers), Buffer.from(init.body)];
    const [status, json] = await service.answer({ path: url.pathname, headers, body });
    return Response.json(json, { status });
  };
  return { [Symbol.dispose]: () => void (globalThis.fetch = overSocket) };
}
