import type { APIContext, MiddlewareHandler, MiddlewareNext } from "astro";
import { wikiUrl } from "./urls.ts";
import { refuseCrossSite } from "../accounts/cross-site.ts";
import { refuseOnOldDeploy } from "../accounts/old-deploy.ts";
import { backendFor } from "../upkeep/open-backend.ts";
import { refuseFault } from "../storage/refuse-fault.ts";
import { shortenIfOvertaken } from "./http/cache-headers.ts";
import { withReplyHeaders } from "./http/reply-headers.ts";
import { openVisit } from "../accounts/open-visit.ts";
import { logRefusal } from "../core/log-line.ts";
import { HTTP_STATUS, type Refusal } from "../core/refusal.ts";
import type { Visit } from "../accounts/visit.ts";
import { DEFAULT_SETTINGS } from "../settings/schema.ts";
import { loadSettings } from "../storage/settings-store.ts";
import { setUpAdvice } from "../storage/set-up-advice.ts";

function asText({ code, message }: Refusal): Response {
  const headers = { "content-type": "text/plain; charset=utf-8" };
  return new Response(`${message}\n`, { status: HTTP_STATUS[code], headers });
}

/** The edit page answers a refused save itself, so that the typed text comes back with it. */
function carriesTypedText({ request, routePattern }: APIContext): boolean {
  return request.method === "POST" && routePattern.startsWith("/edit/");
}

async function prepareLocals(context: APIContext): Promise<void> {
  const { locals, request } = context;
  const platform = locals.netlify.context;
  locals.backend = backendFor(platform);
  try {
    locals.settings = await loadSettings(locals.backend);
  } catch (error) {
    if (!carriesTypedText(context)) throw error;
    // Enough to draw the form. The visit below loads the real settings or refuses.
    locals.settings = DEFAULT_SETTINGS;
    locals.visit = () => openVisit(locals.backend, request, platform.ip);
    return;
  }
  let visit: Promise<Visit | Refusal> | undefined;
  locals.visit = () => (visit ??= openVisit(locals.backend, request, platform.ip, locals.settings));
}

async function showFault(context: APIContext, error: unknown): Promise<Response> {
  const refusal = refuseFault(context.routePattern, error);
  if (setUpAdvice(error)) return asText(refusal);
  const { body, headers } = await context.rewrite(
    new Request(new URL(wikiUrl("/500"), context.url)),
  );
  return new Response(body, { status: 503, headers: [...headers, ["retry-after", "60"]] });
}

async function answer(context: APIContext, next: MiddlewareNext): Promise<Response> {
  if (context.routePattern === "/500") {
    context.locals.settings ??= DEFAULT_SETTINGS;
    return next();
  }
  const crossSite = carriesTypedText(context) ? null : refuseCrossSite(context.request);
  if (crossSite) {
    logRefusal(crossSite.code, { route: context.routePattern });
    return asText(crossSite);
  }
  try {
    await prepareLocals(context);
    const { backend } = context.locals;
    const oldDeploy = !carriesTypedText(context) && refuseOnOldDeploy(backend, context.request);
    if (oldDeploy) return asText(oldDeploy);
    const response = await next();
    // Read whole, so that a fault half-way through a page is a 503 and not a cached stump.
    const whole = new Response(response.body && (await response.arrayBuffer()), response);
    await shortenIfOvertaken(whole.headers, backend.catalog);
    return whole;
  } catch (error) {
    return showFault(context, error);
  }
}

export const onRequest: MiddlewareHandler = async (context, next) =>
  context.isPrerendered ? next() : withReplyHeaders(context.request, await answer(context, next));
