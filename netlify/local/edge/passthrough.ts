import { createServer, type IncomingMessage } from "node:http";
import { buffer } from "node:stream/consumers";
import { logFault } from "../../../src/core/log-line.ts";
import { headersOf, send, textAnswer, type Answer, type Call, type Stage } from "../exchange.ts";
import { MAX_HEADER_BYTES } from "../front-door.ts";
import { listen, type Listener } from "../listen.ts";

/** Deno's `fetch` makes these up when the visitor sent none. */
const ADDED_BY_FETCH = ["accept", "accept-encoding", "accept-language", "user-agent"];

/** Where an edge function's `context.next()` arrives. Only a call that is at the edge now gets in. */
export function startPassthrough(atEdge: Map<string, Call>, next: Stage): Promise<Listener> {
  async function forward(request: IncomingMessage): Promise<Answer> {
    const headers = headersOf(request);
    const call = atEdge.get(headers.get("x-nf-request-id") ?? "");
    if (!call) return textAnswer(403, "This port is for the edge function.");
    for (const name of ADDED_BY_FETCH) if (!call.headers.has(name)) headers.delete(name);
    headers.set("host", call.url.host);
    return next({
      method: request.method ?? call.method,
      url: new URL(call.url.origin + request.url),
      headers,
      body: Buffer.from(await buffer(request)),
      ip: call.ip,
    });
  }

  return listen(
    createServer({ maxHeaderSize: 2 * MAX_HEADER_BYTES }, (request, response) => {
      forward(request)
        .then((answer) => send(response, answer))
        .catch((error: unknown) => {
          logFault("edge passthrough", error);
          response.destroy();
        });
    }),
  );
}
