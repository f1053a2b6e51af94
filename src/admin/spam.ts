import { parse } from "tldts";
import { requireRight } from "../accounts/rights.ts";
import { isRefusal, type Refusal } from "../core/refusal.ts";
import type { Visit } from "../core/visit.ts";
import { ruleForDomain } from "../links/rule-writer.ts";
import { externalLinks } from "../wiki/markdown/links.ts";
import { cleanUp, type CleanedUp } from "./clean-up.ts";
import { showHeld, type HeldDetail } from "../editing/review.ts";
import { addRules } from "../editing/save-list.ts";
import { decideAlone } from "../editing/settling.ts";

/** A rule covers all under its domain, so one link to `com` or `github.io` would list every site there. */
function isOneSite(host: string): boolean {
  const { domain, isIp } = parse(host, { allowPrivateDomains: true, validateHostname: false });
  return domain !== null || isIp === true;
}

function domainsIn(texts: (string | null)[]): Set<string> {
  const hosts = texts
    .flatMap((text) => externalLinks(text ?? ""))
    .map((link) => URL.parse(link.replace(/^\/\//, "https://"))?.hostname ?? "");
  return new Set(hosts.map((host) => host.replace(/^www\.(?=.+\.)|\.$/g, "")).filter(isOneSite));
}

/** The domains that an edit links to and its page did not. */
export function addedDomains({ files }: HeldDetail): string[] {
  return [
    ...domainsIn(files.map(({ after }) => after)).difference(
      domainsIn(files.map(({ before }) => before)),
    ),
  ];
}

interface SpamReport {
  id: string;
  domains?: string[] | undefined;
}
type SpamRemoved = CleanedUp & { editor: string; domains: string[] };

async function removeSpam(visit: Visit, input: SpamReport): Promise<SpamRemoved | Refusal> {
  const held = await showHeld(visit, input.id);
  if (isRefusal(held)) return held;
  const domains = addedDomains(held).filter((domain) => input.domains?.includes(domain) ?? true);
  const rules = domains.flatMap((domain) => ruleForDomain(`https://${domain}`) ?? []);
  if (rules.length > 0) {
    // A moderator cannot edit the lists, but may list the domains of an edit under review.
    const listed = await addRules(
      visit,
      { name: "spam-blacklist", rules, summary: `Spam by ${held.author}` },
      "review",
    );
    if (isRefusal(listed)) return listed;
  }
  const cleaned = await cleanUp(visit, { editor: held.author, reason: "Spam" });
  return isRefusal(cleaned) ? cleaned : { ...cleaned, editor: held.author, domains };
}

/**
 * Rejects a waiting edit, blacklists its domains, blocks its author and undoes their other edits.
 * `domains` narrows the first, for spam that hides among honest links.
 */
export async function markAsSpam(visit: Visit, input: SpamReport): Promise<SpamRemoved | Refusal> {
  return (
    requireRight(visit.editor, "review") ??
    decideAlone(visit.backend.db, input.id, () => removeSpam(visit, input))
  );
}
