import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { Agent, request, type IncomingMessage } from "node:http";
import { buffer } from "node:stream/consumers";
import { headersOf, type Answer, type Call, type Stage } from "../exchange.ts";
import { MAX_HEADER_BYTES } from "../front-door.ts";
import { LOOPBACK } from "../listen.ts";
import { compileRoute } from "../routes.ts";
import type { DenoProcess } from "./deno-process.ts";
import { startPassthrough } from "./passthrough.ts";
import { keepProcesses } from "./processes.ts";

export interface Edge {
  handle: Stage;
  stats: { invocations: number; pid: number | undefined };
  close(): Promise<void>;
}

interface EdgeOptions {
  deployContext: string;
  published: boolean;
  requestsEach: number | undefined;
}

/** Names the edge functions that ran. It stays on the reply, as proof that the gate is alive. */
const RAN = "x-nf-edge-functions";

/** Runs matching calls through the edge functions in Deno, by the protocol of Netlify's bootstrap. */
export async function startEdge(
  launch: () => Promise<DenoProcess>,
  { deployContext, published, requestsEach }: EdgeOptions,
  next: Stage,
): Promise<Edge> {
  const stats: Edge["stats"] = { invocations: 0, pid: undefined };
  const processes = keepProcesses(async () => {
    const started = await launch();
    stats.pid = started.pid;
    return started;
  }, requestsEach);

  const configs = Object.entries((await processes.current()).configs);
  const routes = configs.map(([name, config]) => ({ name, matches: compileRoute(config) }));
  const onErrors = configs.map(([name, { onError }]) => [name, { on_error: onError }] as const);
  const metadata = btoa(JSON.stringify({ function_config: Object.fromEntries(onErrors) }));
  const atEdge = new Map<string, Call>();
  const passthrough = await startPassthrough(atEdge, next);
  const agent = new Agent({ keepAlive: true });

  async function invoke(port: number, call: Call, id: string, names: string[]): Promise<Answer> {
    const hasBody = call.method !== "GET" && call.method !== "HEAD";
    const outgoing = request({
      agent,
      host: LOOPBACK,
      port,
      method: call.method,
      path: call.url.pathname + call.url.search,
      maxHeaderSize: MAX_HEADER_BYTES,
      headers: {
        ...Object.fromEntries(call.headers),
        ...(hasBody && { "content-length": call.body.length }),
        [RAN]: names.join(","),
        "x-nf-edge-functions-metadata": metadata,
        "x-nf-edge-function-bypass": "passthrough",
        "x-nf-request-id": id,
        "x-nf-client-connection-ip": call.ip,
        "x-nf-deploy-context": deployContext,
        "x-nf-deploy-published": published ? "1" : "0",
        "x-nf-passthrough": "passthrough",
        "x-nf-passthrough-host": new URL(passthrough.url).host,
        "x-nf-passthrough-proto": "http:",
        "x-forwarded-host": call.url.host,
        "x-forwarded-proto": "http:",
      },
    });
    // An edge function may answer without reading the body; the reply then counts, not the write.
    outgoing.on("error", () => undefined).end(hasBody ? call.body : undefined);
    const [reply] = (await once(outgoing, "response")) as [IncomingMessage];
    return {
      status: reply.statusCode ?? 502,
      headers: headersOf(reply),
      body: await buffer(reply),
    };
  }

  return {
    stats,
    async handle(call) {
      const names = routes.filter(({ matches }) => matches(call)).map(({ name }) => name);
      if (names.length === 0) return next(call);
      stats.invocations++;
      const id = randomUUID();
      atEdge.set(id, call);
      const verdict = await processes
        .lend(({ port }) => invoke(port, call, id, names))
        .finally(() => atEdge.delete(id));
      const answer = verdict.headers.has("x-nf-edge-function-bypass") ? await next(call) : verdict;
      answer.headers.delete("x-nf-fetch-timing");
      answer.headers.delete("x-nf-invocation-metrics");
      answer.headers.set(RAN, verdict.headers.get(RAN) ?? "");
      return answer;
    },
    async close() {
      agent.destroy();
      await Promise.all([processes.close(), passthrough.close()]);
    },
  };
}
