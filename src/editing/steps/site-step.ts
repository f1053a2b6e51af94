/** The checks on a change to a static site's sources. A plain wiki never loads them. */
import type { Visit } from "../../accounts/visit.ts";
import { isTrusted } from "../../core/editor.ts";
import { isRefusal, refuse, type Refusal } from "../../core/refusal.ts";
import { generatorOf } from "../../settings/generator.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Backend } from "../../storage/backend.ts";
import { HIDDEN_TEXT, isHidden } from "../../wiki/hidden-revisions.ts";
import type * as Checks from "../../wiki/static-site/checks/index.ts";
import type { Site } from "../../wiki/static-site/checks/page-address.ts";
import type { Draft } from "../draft.ts";
import type { WikiLinkFilter } from "../lists/filter.ts";
import { checkAddedLinks, type LinksPassed } from "./link-step.ts";
import type { Merge } from "./merge-step.ts";

export interface ContentPassed extends LinksPassed {
  /** What could run or break the site's build, in sentences. Empty for a trusted editor. */
  risks: string[];
}

/** How the addresses of a commit's new pages are kept from those of another commit. */
export interface AddressGuard {
  claimOf(this: void, path: string): string | null;
  refuseTaken(merge: Merge): Promise<Refusal | null>;
}

const loadChecks = (): Promise<typeof Checks> => import("../../wiki/static-site/checks/index.ts");

function siteOf(backend: Backend, settings: Settings, { action }: Draft): Site | null {
  const generator = generatorOf(backend, settings);
  if (generator === "none" || action === "list" || action === "settings") return null;
  return { ...settings.site, generator };
}

/** Reads the change as the site's generator would, and then applies the link filter. */
export async function checkContent(
  visit: Visit,
  filter: WikiLinkFilter | null,
  draft: Draft,
  merge: Merge,
  { waited = false } = {},
): Promise<Refusal | ContentPassed> {
  const { backend, settings, editor } = visit;
  if ((waited || draft.overridden) && (await isHidden(backend.db, draft.revives)))
    return HIDDEN_TEXT;
  const site = siteOf(backend, settings, draft);
  const options = { proseOnly: !isTrusted(editor) };
  const found = site
    ? await (await loadChecks()).inspectChange(backend, site, merge.files, options)
    : { risks: [], links: [] };
  if (isRefusal(found)) return found;
  const passed = await checkAddedLinks(visit, filter, draft, merge, { waited, more: found.links });
  return isRefusal(passed) ? passed : { ...passed, risks: found.risks };
}

/** Another edit can move a risk to another line, and it is still the one that was shown. */
export function unseenRisks(risks: string[], shown: string[]): string[] {
  const withoutLines = (text: string): string => text.replace(/ on line \d+/g, "");
  const seen = withoutLines(shown.join(" "));
  return risks.filter((risk) => !seen.includes(withoutLines(risk)));
}

export function refuseRisks(risks: string[]): Refusal {
  return refuse("forbidden", `A moderator must look at what it now does. ${risks.join(" ")}`);
}

export async function addressGuardFor(
  backend: Backend,
  settings: Settings,
  draft: Draft,
): Promise<AddressGuard | null> {
  const site = siteOf(backend, settings, draft);
  if (!site) return null;
  const { keyOfPath, checkAddresses } = await loadChecks();
  return {
    claimOf: (path) => keyOfPath(site, path),
    async refuseTaken({ files }) {
      const checked = await checkAddresses(backend, site, files);
      return isRefusal(checked) ? checked : null;
    },
  };
}
