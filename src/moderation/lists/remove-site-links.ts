/** Takes the links to one site out of every page, in one commit. */
import { createHash } from "node:crypto";
import { requireRight } from "../../accounts/rights.ts";
import type { Visit } from "../../accounts/visit.ts";
import { isRefusal, refuse, type Refusal } from "../../core/refusal.ts";
import { ruleForDomain } from "../../defences/links/rule-writer.ts";
import { checkLinks } from "../../editing/lists/filter.ts";
import { PlannedPages } from "../../editing/operations/planned-pages.ts";
import { submit } from "../../editing/pipeline.ts";
import { externalLinks } from "../../wiki/markdown/links.ts";
import { removeLinks } from "../../wiki/markdown/remove-links.ts";
import { findPagesHit } from "./rule-impact.ts";

export interface LinkRemoval {
  site: string;
  /** Whether the lists refuse the site. If not, anyone can add its links again. */
  listed: boolean;
  files: { title: string; path: string; base: string; before: string; after: string }[];
  /** Pages that keep a link: they are protected against this editor, or it is written unusually. */
  incomplete: string[];
  /** Names this very plan, so that the commit can be held to what was previewed. */
  preview: string;
}

export interface LinksRemoved extends Pick<LinkRemoval, "site" | "incomplete"> {
  /** Null when no page had a link to remove. */
  revision: string | null;
  changed: string[];
}

/** What `removeSiteLinks` would change. Whitelisted links stay. */
export async function planLinkRemoval(visit: Visit, typed: string): Promise<LinkRemoval | Refusal> {
  const denied = requireRight(visit.editor, "lists");
  if (denied) return denied;
  const link = typed.includes("//") ? typed.trim() : `https://${typed.trim()}`;
  const [site, rule] = [URL.parse(link)?.hostname, ruleForDomain(link)];
  if (!site || !rule)
    return refuse("invalid-request", `"${typed.slice(0, 100)}" is not a link or a domain.`);
  const [{ found, complete }, verdict] = await Promise.all([
    findPagesHit(visit, [rule]),
    checkLinks(visit.backend, visit.settings, { links: [link] }),
  ]);
  if (!complete) {
    const message = "Not every page could be read in time. Ask again, and the search goes on.";
    return refuse("unavailable", message, { retryAfter: 1 });
  }

  const pages = new PlannedPages(visit);
  await pages.load(found.map(({ path }) => path));
  const files: LinkRemoval["files"] = [];
  const incomplete: string[] = [];
  for (const { title, path, hits } of found) {
    const { base, current: before, barred } = await pages.at(path);
    if (base === null || before === null) continue;
    const urls = new Set(hits.map(({ url }) => url));
    const after = barred ? before : removeLinks(before, urls);
    if (after !== before) files.push({ title, path, base, before, after });
    if (externalLinks(after).some((url) => urls.has(url))) incomplete.push(title);
  }
  const preview = createHash("sha256").update(JSON.stringify(files)).digest("hex");
  return { site, listed: verdict.hits.length > 0, files, incomplete, preview };
}

export async function removeSiteLinks(
  visit: Visit,
  input: { site: string; preview?: string | undefined },
): Promise<LinksRemoved | Refusal> {
  const plan = await planLinkRemoval(visit, input.site);
  if (isRefusal(plan)) return plan;
  const { site, files, incomplete } = plan;
  if (input.preview !== undefined && input.preview !== plan.preview)
    return refuse("edit-conflict", "These pages have changed since the preview. Look at it again.");
  const changed = files.map(({ title }) => title);
  if (files.length === 0) return { site, revision: null, changed, incomplete };
  const outcome = await submit(visit, {
    action: "remove-links",
    right: "lists",
    throttle: null,
    title: site,
    pages: changed,
    summary: "",
    paths: files.map(({ path }) => path),
    prepare: async () => files.map(({ path, base, after }) => ({ path, base, content: after })),
  });
  if (isRefusal(outcome)) return outcome;
  return {
    ...(outcome.status === "proposed" && outcome),
    site,
    revision: outcome.status === "saved" ? outcome.revision : null,
    changed,
    incomplete,
  };
}
