/** The budget for addresses where nothing is. Each is new to the CDN, so each calls a function. */
import { withoutBase } from "../../../core/base-path.ts";
import { pagePath, uploadPath } from "../../../core/paths.ts";
import { isRefusal } from "../../../core/refusal.ts";
import { titleFromUrl } from "../../../core/title.ts";
import type { Exchange } from "../exchange.ts";
import type { Spent } from "../state/budgets.ts";
import { meterOf } from "./meters.ts";

/** Past this budget nobody loses a page that exists, so it needs no share for each address. */
const EVERYONE = "everyone";
const REMEMBERED_MS = 10 * 60_000;

const TITLED = /^\/(wiki|info|files)\/(.+)$/;
const ALWAYS_THERE = /^\/(feed\.atom|sitemap\.xml|paths\.json)?$/;
/** Generous: a needless one costs a function call, and one too few would turn a reader away. */
const PAGE_ENDINGS = ["", "/index", "/_index", "/README"];

/** Counted after the reply, because only the origin knows and a view must not wait for Redis. */
export function noteReply(exchange: Exchange, { status }: Response): void {
  const { settings, request, meters, served, now, later } = exchange;
  if (status < 400) served.markSpent(request.url.pathname, now, now + REMEMBERED_MS);
  else if (status < 500) later(meters.charge(meterOf(settings.policy, "missing"), EVERYONE));
}

/** The spent budget, when it makes this address worth checking before the origin is asked. */
export function inDoubt({ settings, request, meters, served, now }: Exchange): Spent | null {
  const spent = meters.knownSpent(meterOf(settings.policy, "missing"), EVERYONE);
  if (!spent || ALWAYS_THERE.test(request.route.path)) return null;
  if (served.spentUntil(request.url.pathname, 1, now) !== null) return null;
  return { reason: "site-budget", until: spent.until };
}

/** Null for an address that names no page or upload, and so is not the catalog's to answer. */
export async function isMissing(exchange: Exchange): Promise<boolean | null> {
  const { request, settings, files, wait } = exchange;
  const [, route, encoded] = TITLED.exec(withoutBase(request.url.pathname)) ?? [];
  if (encoded === undefined) return null;
  const title = titleFromUrl(encoded.replace(/\/$/, ""));
  if (isRefusal(title)) return true;
  if (route === "files") return wait(files.lacksAll([uploadPath(title)]), false);
  const { pagesFolder } = settings;
  if (pagesFolder === null) return false;
  const titles = [title.replace(/\.mdx?$/i, ""), ...PAGE_ENDINGS.map((end) => title + end)];
  const lacks = await wait(files.lacksAll(titles.map((one) => pagePath(pagesFolder, one))), false);
  // A folder or a category with no page of its own may still have a list of those in it.
  const mayBeList = encoded.endsWith("/") || /^category:/i.test(title);
  return lacks && mayBeList ? null : lacks;
}
