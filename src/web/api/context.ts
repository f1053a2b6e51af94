import type { Context } from "hono";
import type { ZodType } from "zod";
import { withoutBase } from "../../core/base-path.ts";
import { parseInput } from "../../core/input.ts";
import { decodeFile } from "../../core/decode-text.ts";
import { logRefusalSent } from "../../core/log-line.ts";
import { isRefusal, refusalResponse, refuse, type Refusal } from "../../core/refusal.ts";
import { titleFromUrl } from "../../core/title.ts";
import type { Visit } from "../../accounts/visit.ts";
import type { Backend } from "../../storage/backend.ts";

export interface ApiEnv {
  Bindings: { backend: Backend; address: string };
  Variables: { visit: Visit };
}

export type ApiContext = Context<ApiEnv>;

/** Reads a JSON body, whatever its content type says. No body at all counts as `{}`. */
export async function readBody<T>(c: ApiContext, schema: ZodType<T>): Promise<T | Refusal> {
  const bytes = await c.req.arrayBuffer();
  let body: unknown;
  try {
    body = JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(bytes) || "{}");
  } catch {
    const { guess } = decodeFile(new Uint8Array(bytes));
    const cause = guess ? ` It looks like ${guess.encoding}.` : "";
    return refuse("invalid-request", `The body is not valid JSON in UTF-8.${cause}`);
  }
  return parseInput(schema, body);
}

/** A refusal becomes its error; an edit that waits gets 202. */
export function reply(result: object): Response {
  if (isRefusal(result)) {
    logRefusalSent(result);
    return refusalResponse(result);
  }
  const waits =
    "status" in result && ["held", "queued", "proposed"].includes(String(result.status));
  return Response.json(result, { status: waits ? 202 : 200 });
}

/** A handler that gives a checked JSON body to an operation. */
export function operation<T>(
  schema: ZodType<T>,
  run: (visit: Visit, input: T, c: ApiContext) => Promise<object>,
): (c: ApiContext) => Promise<Response> {
  return async (c) => {
    const input = await readBody(c, schema);
    return reply(isRefusal(input) ? input : await run(c.var.visit, input, c));
  };
}

/** The title after `/api/pages/` or the like, decoded exactly once. */
export function titleIn(c: ApiContext): string | Refusal {
  return titleFromUrl(withoutBase(new URL(c.req.url).pathname).split("/").slice(3).join("/"));
}
