import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { isIP } from "node:net";
import { UsageError } from "../../src/cli/usage-error.ts";
import { logFault } from "../../src/core/log-line.ts";
import { headersOf, refusalAnswer, send, textAnswer } from "./exchange.ts";
import type { Answer, Stage } from "./exchange.ts";
import { listen, LOOPBACK, type Listener } from "./listen.ts";
import { trackWork } from "./under-way.ts";

/** Netlify's limit on a request to a function. Every limit of the wiki itself is lower. */
const MAX_BODY_MIB = 6;
/** Room for the longest title, percent-encoded, and for several of the longest URLs in a query. */
export const MAX_HEADER_BYTES = 60 * 1024;

/** Null past the limit. The rest is still read, or the client would miss the refusal. */
async function readBody(request: IncomingMessage): Promise<Buffer<ArrayBuffer> | null> {
  const chunks: Buffer[] = [];
  let room = MAX_BODY_MIB * 1024 * 1024;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    room -= chunk.length;
    if (room >= 0) chunks.push(chunk);
  }
  return room < 0 ? null : Buffer.concat(chunks);
}

function urlOf({ headers, url = "", socket }: IncomingMessage): URL | null {
  const host = headers.host ?? `${LOOPBACK}:${socket.localPort}`;
  if (!url.startsWith("/") || !/^[\w.:[\]-]+$/.test(host)) return null;
  return URL.parse(`http://${host}${url}`);
}

async function receive(request: IncomingMessage, site: Stage): Promise<Answer> {
  const body = await readBody(request);
  const url = urlOf(request);
  if (!url) return refusalAnswer("invalid-request", "The request's host or path is not valid.");
  if (!body) {
    if (!url.pathname.endsWith("/special/upload"))
      return refusalAnswer("too-large", `A request can be ${MAX_BODY_MIB} MiB at most.`);
    // A person sent this, so the form answers, with the limit that they have to meet.
    url.searchParams.set("too-large", "");
  }
  const { method = "GET" } = request;
  // A web-standard Request cannot have these methods.
  if (method === "TRACE" || method === "TRACK") return textAnswer(405, "Method not allowed.");

  const headers = headersOf(request);
  const ip = headers.get("x-local-client-ip") ?? request.socket.remoteAddress ?? LOOPBACK;
  if (!isIP(ip)) return refusalAnswer("invalid-request", "x-local-client-ip is not an IP address.");
  // The platform's own headers are never taken from a visitor.
  const names = [...headers.keys()];
  for (const name of names) if (/^x-(nf|deno|local)-/.test(name)) headers.delete(name);
  headers.delete("content-length");
  return site({ method, url, headers, body: body ?? Buffer.alloc(0), ip });
}

export interface FrontDoor extends Listener {
  /** Until this is called, visitors wait. */
  admitTo(site: Stage): void;
  /** Admits no one more, and waits for those inside to get their replies. */
  drain(): Promise<void>;
}

/** The server that visitors reach. */
export async function openFrontDoor(port: number): Promise<FrontDoor> {
  let site = Promise.withResolvers<Stage>();
  const inside = trackWork();

  async function serve(
    request: IncomingMessage,
    response: ServerResponse,
    stage: Stage,
  ): Promise<void> {
    try {
      send(response, await receive(request, stage));
    } catch (error) {
      if (request.socket.destroyed) return;
      logFault("local host", error);
      send(response, textAnswer(502, "The local host failed. Its output says why."));
    }
  }

  const server = createServer({ maxHeaderSize: MAX_HEADER_BYTES }, (request, response) => {
    void site.promise.then((stage) => inside.track(serve(request, response, stage)));
  });
  const listener = await listen(server, port).catch(({ code }: NodeJS.ErrnoException) => {
    const problem = code === "EADDRINUSE" ? "is in use" : `cannot be used (${code})`;
    throw new UsageError(`port ${port} ${problem}; choose another with --port`);
  });
  return {
    ...listener,
    admitTo: site.resolve,
    drain() {
      site = Promise.withResolvers();
      return inside.idle();
    },
  };
}
