import { wikiUrl } from "../../../core/base-path.ts";
import type { Exchange } from "../exchange.ts";
import { escapeHtml, noticePage, signInLink } from "../notice-page.ts";
import { PASS_PARAMETER } from "./pass.ts";
import { createPuzzle } from "./puzzle.ts";

export const CHALLENGE_PATH = "/challenge";

/** A path on this site, whatever was asked for, without any earlier pass. */
export function safeReturnPath(asked: string, here: URL): string {
  const url = URL.parse(asked, here.origin);
  if (url?.origin !== here.origin || url.pathname.startsWith("//")) return wikiUrl("/");
  if (url.searchParams.has(PASS_PARAMETER)) url.searchParams.delete(PASS_PARAMETER);
  return url.pathname + url.search;
}

export function hiddenFields(fields: Record<string, string>): string {
  return Object.entries(fields)
    .map(([name, value]) => `<input type="hidden" name="${name}" value="${escapeHtml(value)}">`)
    .join("\n");
}

/** After a failed answer the page waits for a click, so that no fault can make it loop. */
export async function challengePage(
  { settings, secret, now }: Exchange,
  returnPath: string,
  afterFailure = false,
): Promise<Response> {
  const { work, ...puzzle } = await createPuzzle(settings.policy.pass.work, secret, now);
  const why = afterFailure
    ? "That check was already used or is out of date. Please try once more."
    : "This page takes work to make, so the wiki checks that you are not a crawler.";
  return noticePage({
    status: 403,
    siteName: settings.siteName,
    heading: "One quick check",
    script: true,
    body: `<p>${why}</p>
<form method="post" action="${wikiUrl(CHALLENGE_PATH)}" data-work="${work}" data-start="${afterFailure ? "click" : "load"}">
${hiddenFields({ ...puzzle, number: "", return: returnPath })}
<button type="submit" class="primary">Continue</button>
<p role="status" class="muted"></p>
</form>
<p class="muted">People who ${signInLink(returnPath)} skip this check.</p>`,
  });
}
