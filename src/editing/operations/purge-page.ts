import { checkWrite } from "../../accounts/write-access.ts";
import { contentTag } from "../../core/cache-tags.ts";
import { logFault } from "../../core/log-line.ts";
import { pagePath } from "../../core/paths.ts";
import { isRefusal, refuse, type Refusal } from "../../core/refusal.ts";
import { parseTitle } from "../../core/title.ts";
import type { Visit } from "../../accounts/visit.ts";
import { throttle } from "../limits/throttle.ts";

/** Drops the CDN's copy of a page. */
export async function purgePage(
  visit: Visit,
  input: { title: string },
): Promise<{ status: "purged" } | Refusal> {
  const title = parseTitle(input.title);
  if (isRefusal(title)) return title;
  const refusal = (await checkWrite(visit, "purge", [])) ?? (await throttle(visit, "purge"));
  if (refusal) return refusal;
  try {
    await visit.backend.purge([contentTag(pagePath(visit.settings.site.pagesFolder, title))]);
    return { status: "purged" };
  } catch (error) {
    logFault("purging the CDN", error);
    return refuse("unavailable", "The CDN refused the purge. Try again in a few seconds.", {
      retryAfter: 5,
    });
  }
}
