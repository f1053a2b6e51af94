import { randomUUID } from "node:crypto";
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Context } from "@netlify/functions";
import { logFault } from "../../src/core/log-line.ts";
import { textAnswer, type Answer, type Call } from "./exchange.ts";
import { compileRoute, type Route, type RouteConfig } from "./routes.ts";
import { trackWork } from "./under-way.ts";

/** As much of Netlify's context as means something on one machine. */
type LocalContext = Pick<Context, "ip" | "deploy" | "site" | "requestId" | "url" | "waitUntil">;

interface FunctionModule {
  default(request: Request, context: LocalContext): Promise<Response | undefined>;
  config?: RouteConfig & { schedule?: string; preferStatic?: boolean };
}

export interface LocalFunction {
  name: string;
  schedule: string | undefined;
  preferStatic: boolean;
  route: Route;
  invocations: number;
  invoke(call: Call): Promise<Answer>;
}

export interface Functions {
  /** In the order they are tried: those that give way to static files, as Astro's does, last. */
  all: LocalFunction[];
  /** Resolves once nothing is running, work passed to `waitUntil` included. */
  idle(): Promise<void>;
}

const TIME_LIMIT_MS = 60_000;
const MAX_REPLY_BYTES = 20 * 1024 * 1024;

function toRequest({ method, url, headers, body }: Call): Request {
  if (method === "GET" || method === "HEAD") return new Request(url, { method, headers });
  const request = new Request(url, { method, headers, body });
  request.headers.set("content-length", String(body.length));
  return request;
}

async function toAnswer(response = new Response(null, { status: 204 })): Promise<Answer> {
  const body = Buffer.from(await response.arrayBuffer());
  if (body.length > MAX_REPLY_BYTES) throw new Error("The reply is over Netlify's 20 MB limit.");
  return { status: response.status, headers: new Headers(response.headers), body };
}

function withinTimeLimit<T>(work: Promise<T>): Promise<T> {
  const late = Promise.withResolvers<never>();
  const timer = setTimeout(() => late.reject(new Error("It ran out of time.")), TIME_LIMIT_MS);
  return Promise.race([work, late.promise]).finally(() => clearTimeout(timer));
}

/** Imports each built function once, like an instance that stays warm. */
export async function loadFunctions(
  folder: string,
  siteUrl: string,
  deployContext: string,
  published = deployContext === "production",
): Promise<Functions> {
  const running = trackWork();

  function waitUntil(work: Promise<unknown>): void {
    running.track(work).catch((error: unknown) => logFault("waitUntil", error));
  }

  async function run(module: FunctionModule, call: Call): Promise<Answer> {
    const response = await module.default(toRequest(call), {
      ip: call.ip,
      deploy: { context: deployContext, id: "local", published },
      site: { id: "local", name: "hedgerow", url: siteUrl },
      requestId: randomUUID(),
      url: call.url,
      waitUntil,
    });
    return toAnswer(response);
  }

  async function load(name: string): Promise<LocalFunction> {
    const entry = pathToFileURL(join(folder, name, `${name}.mjs`));
    const module = (await import(entry.href)) as FunctionModule;
    const { schedule, preferStatic = false, ...where } = module.config ?? {};
    const loaded: LocalFunction = {
      name,
      schedule,
      preferStatic,
      // As on Netlify, a scheduled function has no URL.
      route: compileRoute(schedule ? {} : { path: `/.netlify/functions/${name}`, ...where }),
      invocations: 0,
      invoke(call) {
        loaded.invocations++;
        const answer = withinTimeLimit(run(module, call)).catch((error: unknown) => {
          logFault(`function ${name}`, error);
          return textAnswer(502, `The function "${name}" failed. The host's output says why.`);
        });
        return running.track(answer);
      },
    };
    return loaded;
  }

  const all = await Promise.all((await readdir(folder)).map(load));
  return {
    all: all.toSorted((a, b) => Number(a.preferStatic) - Number(b.preferStatic)),
    idle: () => running.idle(),
  };
}
