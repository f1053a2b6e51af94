import { byteLength, LIMITS } from "../../core/limits.ts";
import { titleOfPath, foldPath, plainPath } from "../../core/paths.ts";
import { refuse, type Refusal } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import { loadLinkFilter, type WikiLinkFilter } from "../lists/filter.ts";
import { sourcePaths } from "../lists/sources.ts";
import { findPhrases, settlePhrases } from "../lists/text.ts";
import type { TextHit } from "../../defences/links/text-matcher.ts";
import type { RuleSet } from "../../defences/links/rule-set.ts";
import { appendLog } from "../../storage/logs.ts";
import { externalLinks } from "../../wiki/markdown/links.ts";
import { textOf, type Action, type Draft } from "../draft.ts";
import type { Merge } from "./merge-step.ts";
import { scoreLinkHit } from "./editor-score.ts";
import type { Write } from "../write.ts";

export interface LinksPassed {
  /** Added links that an admin has vouched for, and that the model must not hold against the edit. */
  whitelisted: string[];
}

const UNFILTERED: Action[] = ["list", "settings", "clean-up", "remove-links"];
const REVERTS: Action[] = ["restore", "undo", "rollback"];
const HITS_LOGGED = 20;

/** A page that feeds the filter is as powerful as a list, so it takes the same right. */
export function checkSources(
  { settings, editor }: Visit,
  { action, paths }: Pick<Write, "action" | "paths">,
): Refusal | null {
  if (action === "list" || editor.rights.includes("lists")) return null;
  const sources = sourcePaths(settings).map(foldPath);
  if (!paths.some((path) => sources.includes(foldPath(path)))) return null;
  return refuse(
    "protected",
    "This page is a source of the link filter. Only those who edit the lists can change it.",
  );
}

export async function linkFilterFor(
  { backend, settings, editor }: Visit,
  action: Action,
): Promise<WikiLinkFilter | null> {
  const skipped =
    settings.links.mode === "off" ||
    editor.rights.includes("sboverride") ||
    UNFILTERED.includes(action) ||
    // A moderator may bring back a revision whose links have been listed since.
    (REVERTS.includes(action) && editor.rights.includes("rollback"));
  return skipped ? null : loadLinkFilter(backend, settings);
}

/** Over all files at once, so that a move adds no links. `more` are a static site's own. */
export function addedLinks({ files }: Merge, more: string[] = []): string[] {
  const links = new Set(files.flatMap(({ after }) => externalLinks(textOf(after) ?? "")));
  const spelling = (url: string): string => URL.parse(url, "https://x")?.href ?? url;
  const known = new Set(more.length > 0 ? [...links].map(spelling) : []);
  for (const url of more) if (!known.has(spelling(url))) links.add(url);
  if (links.size === 0) return [];
  const had = new Set(files.flatMap(({ before }) => externalLinks(before ?? "")));
  return [...links.difference(had)];
}

export function checkLinkLimits(links: string[]): Refusal | null {
  if (links.length > LIMITS.addedLinks) {
    return refuse("too-large", `One edit can add ${LIMITS.addedLinks} links at most.`);
  }
  const long = links.find((link) => byteLength(link) > LIMITS.urlBytes);
  if (long === undefined) return null;
  return refuse(
    "too-large",
    `A link can be ${LIMITS.urlBytes / 1024} KiB at most: ${long.slice(0, 60)}…`,
  );
}

/** Over all files at once, so that a move adds no text. */
function addedPhrases(
  { settings }: Visit,
  rules: RuleSet,
  { summary }: Draft,
  { files }: Merge,
): Promise<TextHit[]> {
  const created = files.filter(({ current, after }) => current === null && after !== null);
  return findPhrases(rules, {
    before: files.map(({ before }) => before ?? ""),
    after: [summary, ...files.map(({ after }) => textOf(after) ?? "")],
    names: created.map(
      ({ path }) =>
        titleOfPath(settings.site.pagesFolder, path) ?? plainPath(path).replace(/^files\//, ""),
    ),
  });
}

/** Applies the link lists, and then the text blacklist. */
export async function checkAddedLinks(
  visit: Visit,
  filter: WikiLinkFilter | null,
  draft: Draft,
  merge: Merge,
  { waited, more }: { waited: boolean; more: string[] },
): Promise<Refusal | LinksPassed> {
  if (!filter) return { whitelisted: [] };
  const links = addedLinks(merge, more);
  const tooLarge = checkLinkLimits(links);
  if (tooLarge) return tooLarge;

  const { hits, refusal, whitelisted } = await filter.check({ links, summary: draft.summary });
  const enforced = visit.settings.links.mode === "enforce";
  // On approval the visit is the moderator's, whose address does not belong beside the author's name.
  // Nor is an author to blame for a link that was listed while their edit waited.
  const byAuthor = !waited && visit.editor.name === draft.author;
  const origin = {
    editor: draft.author,
    ...(byAuthor && { address: visit.editor.address }),
    page: draft.title,
  };
  const events = hits.slice(0, HITS_LOGGED).map(({ url, match, rule, line, source }) => ({
    action: enforced ? "refused" : "would-refuse",
    ...origin,
    details: { url, match, rule, line, source },
  }));
  await Promise.all([
    appendLog(visit.backend.db, "links", ...events),
    hits.some(({ unchecked }) => !unchecked) && enforced && byAuthor
      ? scoreLinkHit(visit, draft)
      : null,
  ]);
  if (enforced && refusal) return refusal;
  const phrases = filter.phrases ? await addedPhrases(visit, filter.phrases, draft, merge) : [];
  return (await settlePhrases(visit.backend, visit.settings, phrases, origin)) ?? { whitelisted };
}
