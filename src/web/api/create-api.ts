import { Hono } from "hono";
import { getPath } from "hono/utils/url";
import { openVisit } from "../../accounts/open-visit.ts";
import { withoutBase } from "../../core/base-path.ts";
import { isRefusal, refusalResponse, refuse } from "../../core/refusal.ts";
import { refuseFault } from "../../storage/refuse-fault.ts";
import { reply, type ApiEnv } from "./context.ts";

/** An API with no routes yet. It identifies each caller, and turns a fault into a refusal. */
export function createApi(): Hono<ApiEnv> {
  const api = new Hono<ApiEnv>({ getPath: (request) => withoutBase(getPath(request)) });
  api.use(async (c, next) => {
    const visit = await openVisit(c.env.backend, c.req.raw, c.env.address);
    if (isRefusal(visit)) return reply(visit);
    c.set("visit", visit);
    return next();
  });
  api.notFound((c) =>
    refusalResponse(refuse("not-found", `The API has no such ${c.req.method} call.`)),
  );
  api.onError((error, c) => refusalResponse(refuseFault(`${c.req.method} in the API`, error)));
  return api;
}
