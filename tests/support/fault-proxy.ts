import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { listen } from "../../netlify/local/listen.ts";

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

export type Service = (request: SeenRequest) => Promise<Response>;

export function forwardTo(url: string): Service {
  return ({ method, path, headers: { authorization = "", accept = "*/*", ...rest }, body }) =>
    fetch(url + path, {
      method,
      body: body.length > 0 ? body : undefined,
      headers: {
        authorization,
        accept,
        "content-type": rest["content-type"] ?? "application/json",
        ...(rest["upstash-encoding"] && { "upstash-encoding": rest["upstash-encoding"] }),
      },
    });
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
    const reply = fault instanceof Response ? fault : await service(request);
    const body = Buffer.from(await reply.arrayBuffer());
    if (fault === "lose-reply") return void outgoing.destroy();
    const kept = [...reply.headers].filter(([name]) => !/^(content-length|transfer-)/.test(name));
    outgoing.writeHead(reply.status, Object.fromEntries(kept)).end(body);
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
