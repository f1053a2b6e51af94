import { requireRight } from "../../accounts/rights.ts";
import { isRefusal, type Refusal } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import { notePatrolled } from "../../editing/learning/patrolled.ts";
import { showHeld } from "./review.ts";
import { addRules } from "../../editing/operations/save-list.ts";
import { decideAlone } from "../../editing/queue/settling.ts";
import { ruleForDomain } from "../../defences/links/rule-writer.ts";
import { addedDomains, suspectDomains } from "./added-domains.ts";
import { cleanUp, type CleanedUp } from "../clean-up.ts";
import { showPublished } from "./patrol.ts";

type SpamReport = ({ id: string } | { revision: string }) & { domains?: string[] | undefined };
type SpamRemoved = CleanedUp & { editor: string; domains: string[] };

export async function blacklist(
  visit: Visit,
  domains: string[],
  author: string,
): Promise<Refusal | null> {
  const rules = domains.flatMap((domain) => ruleForDomain(`https://${domain}`) ?? []);
  if (rules.length === 0) return null;
  // A moderator cannot edit the lists, but may list the domains of an edit under review.
  const listed = await addRules(
    visit,
    { name: "spam-blacklist", rules, summary: `Spam by ${author}` },
    "review",
  );
  return isRefusal(listed) ? listed : null;
}

async function removeWaiting(
  visit: Visit,
  id: string,
  wanted: string[] | undefined,
): Promise<SpamRemoved | Refusal> {
  const held = await showHeld(visit, id);
  if (isRefusal(held)) return held;
  const domains = addedDomains(held).filter((domain) => wanted?.includes(domain) ?? true);
  const unlisted = await blacklist(visit, domains, held.author);
  if (unlisted) return unlisted;
  const cleaned = await cleanUp(visit, { editor: held.author, reason: "Spam" });
  return isRefusal(cleaned) ? cleaned : { ...cleaned, editor: held.author, domains };
}

async function removePublished(
  visit: Visit,
  revision: string,
  wanted: string[] | undefined,
): Promise<SpamRemoved | Refusal> {
  const { db } = visit.backend;
  const edit = await showPublished(visit, revision);
  if (isRefusal(edit)) return edit;
  const domains = wanted
    ? addedDomains(edit).filter((domain) => wanted.includes(domain))
    : await suspectDomains(db, edit);
  // Any revision can be named, so nothing is listed unless this moderator may block its author.
  const cleaned = await cleanUp(visit, { editor: edit.author, reason: "Spam" });
  if (isRefusal(cleaned)) return cleaned;
  const unlisted = await blacklist(visit, domains, edit.author);
  if (unlisted) return unlisted;
  await notePatrolled(db, [edit.revision], "bad");
  return { ...cleaned, editor: edit.author, domains };
}

/**
 * Blacklists the domains of a waiting or published edit, blocks its author, and rejects or undoes
 * all their edits. `domains` narrows the first, for spam that hides among honest links.
 */
export async function markAsSpam(visit: Visit, input: SpamReport): Promise<SpamRemoved | Refusal> {
  const denied = requireRight(visit.editor, "review");
  if (denied) return denied;
  if ("revision" in input) return removePublished(visit, input.revision, input.domains);
  return decideAlone(visit.backend.db, input.id, () =>
    removeWaiting(visit, input.id, input.domains),
  );
}
