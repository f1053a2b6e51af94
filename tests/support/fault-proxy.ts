import { once } from "node:events";
import { createServer, request as send } from "node:http";
import { buffer } from "node:stream/consumers";
import { listen } from "../../netlify/local/listen.ts";

const HOP_BY_HOP = /^(connection|keep-alive|content-length|transfer-encoding)$/;

export interface SeenRequest {
  method: string;
  /** With the query. */
  path: string;
  headers: Record<string, string>;
  body: Buffer;
}

/**
 * `refuse` drops the connection and `hang` never answers; neither reaches the service. `lose-reply`
 * lets the service act and then drops the connection. A `Response` is sent in the service's place.
 */
export type Fault = "refuse" | "hang" | "lose-reply" | Response;

/** Undefined lets a request through. It may take its time, which makes the service slow. */
export type FaultRule = (request: SeenRequest) => Fault | undefined | Promise<Fault | undefined>;

export interface Reply {
  status: number;
  headers: Record<string, string>;
  body: Buffer;
}

export type Service = (request: SeenRequest) => Promise<Response | Reply>;

/** With node:http, as `fetch` would cost a flood more than the service does. */
export function forwardTo(url: string): Service {
  return async ({ method, path, headers, body }) => {
    const sent = { ...headers, "content-length": body.length };
    const [reply] = await once(send(url, { method, path, headers: sent }).end(body), "response");
    const bytes = await buffer(reply);
    return { status: reply.statusCode, headers: reply.headers, body: bytes };
  };
}

export async function replyOf(answer: Response | Reply): Promise<Reply> {
  if (!(answer instanceof Response)) return answer;
  const body = Buffer.from(await answer.arrayBuffer());
  return { status: answer.status, headers: Object.fromEntries(answer.headers), body };
}

/** Answers with a status, as an overloaded or rate-limited service does. */
export function status(code: number, headers = {}, message = "Injected fault"): Response {
  return Response.json({ message, error: message }, { status: code, headers });
}

/** Strikes the first `times` requests that match. */
export function firstFew(
  times: number,
  matches: (request: SeenRequest) => boolean,
  rule: FaultRule,
) {
  let left = times;
  return (request: SeenRequest) => (matches(request) && left-- > 0 ? rule(request) : undefined);
}

/** Stands on loopback between a real client and a local service. */
export async function startFaultProxy(service: Service) {
  const requests: SeenRequest[] = [];
  let rule: FaultRule | null = null;

  async function answer(incoming, outgoing) {
    const { method, url: path, headers } = incoming;
    const request = { method, path, headers, body: await buffer(incoming) };
    requests.push(request);
    const fault = await rule?.(request);
    if (fault === "hang") return;
    if (fault === "refuse") return void outgoing.destroy();
    const reply = await replyOf(fault instanceof Response ? fault : await service(request));
    if (fault === "lose-reply") return void outgoing.destroy();
    const kept = Object.entries(reply.headers).filter(([name]) => !HOP_BY_HOP.test(name));
    outgoing.writeHead(reply.status, Object.fromEntries(kept)).end(reply.body);
  }

  const server = createServer((incoming, outgoing) => {
    answer(incoming, outgoing).catch(() => outgoing.destroy());
  });
  return {
    ...(await listen(server)),
    /** Every request so far, struck or not. Tests may empty it. */
    requests,
    /** Null ends the fault. */
    inject(next: FaultRule | null) {
      rule = next;
    },
  };
}
