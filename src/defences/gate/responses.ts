import { wikiUrl } from "../../core/base-path.ts";
import { inWords, SECOND } from "../../core/clock.ts";
import { LIMITS } from "../../core/limits.ts";
import { refusalResponse, refuse } from "../../core/refusal.ts";
import type { Decision } from "./admit.ts";
import { challengePage, safeReturnPath } from "./challenge/page.ts";
import { probeCookie } from "./challenge/pass.ts";
import type { Exchange } from "./exchange.ts";
import { canBeChallenged, type Reason } from "./judge.ts";
import { escapeHtml, NEVER_CACHED, noticePage, signInLink } from "./notice-page.ts";
import { readForm, textField } from "./read-form.ts";

/** Percent-encoding can triple a page. */
export const LONGEST_FORM = 4 * LIMITS.pageBytes;

export function redirectResponse(status: number, location: string): Response {
  return new Response(null, { status, headers: { ...NEVER_CACHED, location } });
}

export function malformedResponse({ request, settings }: Exchange): Response {
  const message =
    "This address has broken percent-encoding, a dot segment, a backslash or a control character.";
  if (request.route.api) return refusalResponse(refuse("invalid-title", message));
  return noticePage({
    status: 400,
    siteName: settings.siteName,
    heading: "That is not a page's address",
    body: `<p>${message}</p>\n<p>Check the link, or <a href="${wikiUrl("/special/search")}">search the wiki</a>.</p>`,
  });
}

async function typedText({ raw, request }: Exchange): Promise<string> {
  const text = request.route.form && textField(await readForm(raw, LONGEST_FORM), "text");
  if (!text) return "";
  return `<label for="text">Your edit was not saved. Copy your text before you leave.</label>
<textarea id="text" rows="14" readonly>\n${escapeHtml(text)}</textarea>`;
}

async function blockResponse(exchange: Exchange, reason: Reason): Promise<Response> {
  const { request, settings } = exchange;
  const why =
    reason === "client-policy"
      ? "This wiki does not serve this address to the kind of program that your User-Agent names."
      : "This request looks like a crawler's, or matches one of this wiki's rules.";
  if (request.route.api) {
    const message = `${why} Send an API token in an "Authorization: Bearer" header.`;
    const error = { code: "blocked", message };
    return Response.json({ error }, { status: 418, headers: NEVER_CACHED });
  }
  return noticePage({
    status: 418,
    siteName: settings.siteName,
    heading: "This request was turned away",
    body: `<p>${why}</p>
<p>If you are a person, open the page in an ordinary browser, or ${signInLink(request.url.pathname + request.url.search)}: people who are signed in skip this check.</p>
<p class="muted">If you run a program, <a href="${wikiUrl("/robots.txt")}">robots.txt</a> says what it may fetch, and an API token lets it past.</p>
${await typedText(exchange)}`,
  });
}

function pathAsked({ request: { url } }: Exchange): string {
  return safeReturnPath(url.pathname + url.search, url);
}

/** For a spent budget where a challenge cannot help. */
export function busyResponse(
  exchange: Exchange,
  until: number,
  returnPath = pathAsked(exchange),
): Response {
  const { request, settings, signedIn, now } = exchange;
  const retryAfter = Math.max(1, Math.ceil((until - now) / SECOND));
  const who = signedIn ? "Visitors and new accounts" : "Anonymous visitors";
  const why = `${who} have asked for too much of this. Try again in ${inWords(retryAfter)}`;
  if (request.route.api) {
    return refusalResponse(refuse("rate-limited", `${why}, or send an API token.`, { retryAfter }));
  }
  const response = noticePage({
    status: 429,
    siteName: settings.siteName,
    heading: "The wiki is busy",
    body: `<p>${why}${signedIn ? "" : `, or ${signInLink(returnPath)} to go on now`}.</p>`,
  });
  response.headers.set("retry-after", String(retryAfter));
  return response;
}

/** Stands in for the origin's page, which would cost a function call. */
export function missingResponse({ request, settings }: Exchange): Response {
  const articles = wikiUrl("/wiki/");
  const { pathname } = request.url;
  const editor = escapeHtml(wikiUrl("/edit/") + pathname.slice(articles.length));
  const create = `, or <a href="${editor}" rel="nofollow">create this page</a>`;
  return noticePage({
    status: 404,
    siteName: settings.siteName,
    heading: "There is nothing at this address",
    body: `<p>You can <a href="${wikiUrl("/special/search")}">search the wiki</a>${pathname.startsWith(articles) ? create : ""}.</p>`,
  });
}

export async function turnAway(exchange: Exchange, decision: Decision): Promise<Response> {
  if (decision.reason === "malformed-path") return malformedResponse(exchange);
  if (decision.verdict === "block") return blockResponse(exchange, decision.reason);
  const { request, settings, now } = exchange;
  if (!canBeChallenged(request)) {
    const attackEnds = Date.parse(settings.policy.underAttackUntil ?? "") || now;
    return busyResponse(exchange, decision.until ?? attackEnds);
  }
  const response = await challengePage(exchange, pathAsked(exchange));
  if (!request.headers.get("cookie")) response.headers.set("set-cookie", probeCookie(request.url));
  return response;
}
