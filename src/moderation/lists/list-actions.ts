import { requireRight } from "../../accounts/rights.ts";
import { listPath, type ListName } from "../../core/paths.ts";
import { isRefusal, refuse, type Refusal } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import { textAt } from "../../editing/steps/base-revision.ts";
import type { Outcome } from "../../editing/outcome.ts";
import { addRules, saveList } from "../../editing/operations/save-list.ts";
import { ruleForDomain, whitelistRuleFor } from "../../defences/links/rule-writer.ts";
import { parseMessage } from "../../storage/commit-message.ts";
import { isRevision } from "../../wiki/page.ts";

export const LIST_TITLES: Record<ListName, string> = {
  "spam-blacklist": "Link blacklist",
  "spam-whitelist": "Link whitelist",
  "text-blacklist": "Text blacklist",
  "email-blacklist": "Email blacklist",
  "email-whitelist": "Email whitelist",
};

const REVISIONS_SHOWN = 30;

export interface ListRevision {
  revision: string;
  parent: string | null;
  author: string;
  time: number;
  summary: string;
}

async function addRuleFor(
  visit: Visit,
  name: ListName,
  url: string,
  write: (url: string) => string | null,
): Promise<{ rule: string } | Refusal> {
  const denied = requireRight(visit.editor, "lists");
  if (denied) return denied;
  const link = url.trim();
  const rule = write(link.includes("//") ? link : `https://${link}`);
  if (!rule) return refuse("invalid-request", `"${link.slice(0, 100)}" is not a link or a domain.`);
  const outcome = await addRules(visit, { name, rules: [rule], summary: "Add a rule" });
  if (isRefusal(outcome)) return outcome;
  return { rule, ...(outcome.status === "proposed" && outcome) };
}

export function blockDomain(
  visit: Visit,
  { url }: { url: string },
): Promise<{ rule: string } | Refusal> {
  return addRuleFor(visit, "spam-blacklist", url, ruleForDomain);
}

export function whitelistLink(
  visit: Visit,
  { url }: { url: string },
): Promise<{ rule: string } | Refusal> {
  return addRuleFor(visit, "spam-whitelist", url, whitelistRuleFor);
}

async function storedPath({ backend }: Visit, name: ListName): Promise<string> {
  const [entry] = await backend.catalog.find([listPath(name)]);
  return entry?.path ?? listPath(name);
}

/** Newest first. */
export async function listHistory(
  visit: Visit,
  name: ListName,
  from?: string,
): Promise<{ revisions: ListRevision[]; next: string | null } | Refusal> {
  const denied = requireRight(visit.editor, "lists");
  if (denied) return denied;
  const commits = await visit.backend.content.history({
    path: await storedPath(visit, name),
    from,
    limit: REVISIONS_SHOWN + 1,
  });
  const revisions = commits
    .slice(0, REVISIONS_SHOWN)
    .map(({ revision, parent, author, time, message }) => ({
      revision,
      parent,
      time,
      author: author.name,
      summary: parseMessage(message).summary,
    }));
  return { revisions, next: commits[REVISIONS_SHOWN]?.revision ?? null };
}

/** The list before and after one commit. */
export async function listChange(
  visit: Visit,
  name: ListName,
  revision: string,
): Promise<{ before: string; after: string } | Refusal> {
  const denied = requireRight(visit.editor, "lists");
  if (denied) return denied;
  const [commit] = isRevision(revision)
    ? await visit.backend.content.history({ from: revision, limit: 1 })
    : [];
  if (!commit) return refuse("not-found", "The list has no such revision.");
  const path = await storedPath(visit, name);
  const [before, after] = await Promise.all([
    textAt(visit.backend, path, commit.parent),
    textAt(visit.backend, path, revision),
  ]);
  return { before: before ?? "", after: after ?? "" };
}

export async function restoreList(
  visit: Visit,
  name: ListName,
  revision: string,
): Promise<Outcome> {
  const change = await listChange(visit, name, revision);
  if (isRefusal(change)) return change;
  return saveList(visit, {
    name,
    text: change.after,
    summary: `Restored revision ${revision.slice(0, 7)}`,
  });
}
