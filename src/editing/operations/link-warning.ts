import { isRefusal, type Refusal } from "../../core/refusal.ts";
import { parseTitle } from "../../core/title.ts";
import type { Visit } from "../../accounts/visit.ts";
import { throttle } from "../limits/throttle.ts";
import { externalLinks } from "../../wiki/markdown/links.ts";
import { findPage } from "../../wiki/page.ts";
import { checkLinkLimits, linkFilterFor } from "../steps/link-step.ts";
import { checkPageText } from "../write.ts";

export interface LinkWarning {
  /** The added links for which a save would be refused. */
  links: string[];
  matches: string[];
  message: string | null;
}

const NO_WARNING: LinkWarning = { links: [], matches: [], message: null };

async function linksOfPage(
  { backend, settings }: Visit,
  title: string | null,
): Promise<Set<string>> {
  const entry = title === null ? null : (await findPage(backend, settings, title)).entry;
  return new Set(entry ? externalLinks(await backend.catalog.text(entry.blob)) : []);
}

/** What the link filter would say to this save. Nothing is logged or scored. */
export async function warnOfLinks(
  visit: Visit,
  draft: { text: string; title?: string | undefined; summary?: string | undefined },
): Promise<LinkWarning | Refusal> {
  const title = draft.title === undefined ? null : parseTitle(draft.title);
  if (isRefusal(title)) return title;
  const invalid = checkPageText(draft.text);
  if (invalid) return invalid;
  if (visit.settings.links.mode !== "enforce") return NO_WARNING;
  const throttled = await throttle(visit, "preview");
  if (throttled) return throttled;

  const [filter, had] = await Promise.all([
    linkFilterFor(visit, "edit"),
    linksOfPage(visit, title),
  ]);
  if (!filter) return NO_WARNING;
  const added = externalLinks(draft.text).filter((link) => !had.has(link));
  const tooLarge = checkLinkLimits(added);
  if (tooLarge) return tooLarge;
  const { refusal } = await filter.check({ links: added, summary: draft.summary });
  if (!refusal) return NO_WARNING;
  return { links: refusal.links ?? [], matches: refusal.matches ?? [], message: refusal.message };
}
