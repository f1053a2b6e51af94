import { Hono } from "hono";
import { byteLength, LIMITS } from "../../../core/limits.ts";
import { checkLinks } from "../../../editing/lists/filter.ts";
import { wikiUrl } from "../../urls.ts";
import type { ApiContext, ApiEnv } from "../context.ts";

const MAX_URLS = 50;
const FORMATS = ["json", "jsonfm"];

/** As in MediaWiki, a later value replaces an earlier one, and the body outranks the query. */
async function readParameters(c: ApiContext): Promise<Record<string, string>> {
  const query = new URL(c.req.url).searchParams;
  // A body that is not a form holds no parameters.
  const form = c.req.method === "POST" ? await c.req.formData().catch(() => []) : [];
  const fields = [...form].filter(
    (field): field is [string, string] => typeof field[1] === "string",
  );
  return Object.fromEntries([...query, ...fields]);
}

/** A leading U+001F makes that the separator, so that a value can hold a `|`. */
function splitValues(values: string): string[] {
  return values.startsWith("\x1f") ? values.slice(1).split("\x1f") : values.split("|");
}

/** MediaWiki sends its errors with status 200, and its clients expect that. */
function apiError(c: ApiContext, code: string, info: string, details = {}): object {
  c.header("mediawiki-api-error", code);
  return { error: { code, info, ...details } };
}

async function answer(c: ApiContext, parameters: Record<string, string>): Promise<object> {
  const { action, format = "json", url } = parameters;
  const unrecognized = (name: string, value: string): object =>
    apiError(c, "badvalue", `Unrecognized value for parameter "${name}": ${value}.`);
  if (!FORMATS.includes(format)) return unrecognized("format", format);
  if (action === undefined)
    return apiError(c, "missingparam", 'The "action" parameter must be set.');
  if (action !== "spamblacklist") return unrecognized("action", action);
  if (url === undefined) return apiError(c, "missingparam", 'The "url" parameter must be set.');

  const links = splitValues(url);
  if (links.length > MAX_URLS) {
    const info = `Too many values supplied for parameter "url". The limit is ${MAX_URLS}.`;
    return apiError(c, "toomanyvalues", info, { limit: MAX_URLS });
  }
  if (links.some((link) => byteLength(link) > LIMITS.urlBytes)) {
    const info = `A value for parameter "url" cannot be longer than ${LIMITS.urlBytes} bytes.`;
    return apiError(c, "maxbytes", info, { maxbytes: LIMITS.urlBytes });
  }
  const { backend, settings } = c.var.visit;
  // MediaWiki sorts the links, and so their matches.
  const { refusal } = await checkLinks(backend, settings, { links: links.sort() });
  const matches = refusal?.matches;
  return { spamblacklist: matches ? { result: "blacklisted", matches } : { result: "ok" } };
}

export const spamBlacklistRoutes = new Hono<ApiEnv>().on(["GET", "POST"], "/api.php", async (c) => {
  const parameters = await readParameters(c);
  // Subscribers to a MediaWiki's recent changes poll this address.
  if (parameters.action === "feedrecentchanges") return c.redirect(wikiUrl("/feed.atom"), 301);
  if (parameters.origin === "*") c.header("access-control-allow-origin", "*");
  return c.json({ requestid: parameters.requestid, ...(await answer(c, parameters)) });
});
