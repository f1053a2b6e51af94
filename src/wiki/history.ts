import { isPseudonym } from "../accounts/pseudonym.ts";
import { DAY } from "../core/clock.ts";
import { logFault } from "../core/log-line.ts";
import { pagePath, titleOfPath } from "../core/paths.ts";
import { parseTitle } from "../core/title.ts";
import type { Settings } from "../settings/schema.ts";
import type { Backend } from "../storage/backend.ts";
import { authorOf, createsPage, measuresIn, parseMessage } from "../storage/commit-message.ts";
import type { CommitInfo, HistoryQuery } from "../storage/content-store.ts";
import { findHidden } from "./hidden-revisions.ts";
import { pageSteps, upToDateHistory } from "./lineage.ts";
import { findPageOrDeleted } from "./page.ts";

const DEFAULT_LIMIT = 50;
/** The store gives 100 commits at most, and one is needed to see whether there are more. */
export const MAX_CHANGES = 99;
const NAMED_PATHS = 50;
/** Each costs a request to GitHub, once. */
const LOOKUPS = 10;
/** A narrowed list looks through this many hundreds of commits, then leaves the rest to `next`. */
const NARROWED_READS = 3;
const CURSOR = /^([0-9a-f]{40})(?::(.+))?$/s;

export const CHANGE_KINDS = ["anonymous", "new", "links"] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

const IS_OF_KIND: Record<ChangeKind, (commit: CommitInfo) => boolean> = {
  anonymous: ({ author }) => isPseudonym(author.name),
  new: ({ message }) => createsPage(message),
  links: ({ message }) => measuresIn(message).addedLinks > 0,
};

export interface Change {
  revision: string;
  parent: string | null;
  author: string;
  time: number;
  /** Null for a commit made outside the wiki. */
  action: string | null;
  summary: string;
  /** The pages that it changed, 50 at most. */
  titles: string[];
  /** Paths of the other files that it changed. */
  files: string[];
  /** Bytes gained or lost. Null if its commit does not say, as for a move, an upload or a push. */
  sizeChange: number | null;
  addedLinks: number;
  /** Whether it made a new page. */
  created: boolean;
  /** Set if a moderator has hidden it. Its summary is then empty for other readers. */
  hidden?: true;
}

export interface Paging {
  /** The `next` of the page before. Anything else starts at the newest change. */
  from?: string | null | undefined;
  limit?: number | undefined;
  /** Narrows recent changes or contributions to one kind. */
  only?: ChangeKind | undefined;
  /** Whether the reader may see the summaries of hidden revisions and deleted pages. */
  seesHidden?: boolean;
}

export interface Changes<T = Change> {
  changes: T[];
  next: string | null;
}

function limitOf({ limit = DEFAULT_LIMIT }: Paging): number {
  return Math.min(Math.max(Math.trunc(limit) || DEFAULT_LIMIT, 1), MAX_CHANGES);
}

function toChange(commit: CommitInfo, settings: Settings, knownPaths: string[] = []): Change {
  const { action, summary, paths: named } = parseMessage(commit.message);
  const paths = named.length > 0 ? named : knownPaths;
  const titles = paths.map((path) => titleOfPath(settings.site.pagesFolder, path));
  const { sizeChanges, addedLinks } = measuresIn(commit.message);
  return {
    revision: commit.revision,
    parent: commit.parent,
    author: commit.author.name,
    time: commit.time,
    action,
    summary,
    titles: titles.filter((title) => title !== null),
    files: paths.filter((_, index) => titles[index] === null),
    sizeChange: sizeChanges.length > 0 ? sizeChanges.reduce((sum, bytes) => sum + bytes) : null,
    addedLinks,
    created: createsPage(commit.message),
  };
}

/** One page's share of a commit that may have changed many. */
function sizeChangeOf({ message }: CommitInfo, path: string): number | null {
  return measuresIn(message).sizeChanges[parseMessage(message).paths.indexOf(path)] ?? null;
}

async function withHiding<T extends Change>(
  { db }: Backend,
  changes: T[],
  { seesHidden }: Paging,
): Promise<T[]> {
  try {
    const hidden = await findHidden(
      db,
      changes.map(({ revision }) => revision),
    );
    return changes.map((change) =>
      hidden.has(change.revision)
        ? { ...change, hidden: true, summary: seesHidden ? change.summary : "" }
        : change,
    );
  } catch (error) {
    // History is still listed with Redis down, but any summary could be a hidden one.
    logFault("finding hidden revisions", error);
    return changes.map((change) => ({ ...change, summary: "" }));
  }
}

/** An edit's summary often repeats its text, and so goes with a deleted page. The deletion's stays. */
function withoutSummary<T extends Change>(change: T): T {
  return change.action === "edit" ? { ...change, summary: "" } : change;
}

async function withDeletions(
  { catalog }: Backend,
  { site }: Settings,
  changes: Change[],
): Promise<Change[]> {
  const edits = changes.filter(({ action, summary }) => action === "edit" && summary !== "");
  const titles = [...new Set(edits.flatMap((edit) => edit.titles))];
  if (titles.length === 0) return changes;
  const entries = await catalog.find(titles.map((title) => pagePath(site.pagesFolder, title)));
  const gone = new Set(titles.filter((_, index) => !entries[index]));
  return changes.map((change) =>
    gone.has(change.titles[0] ?? "") ? withoutSummary(change) : change,
  );
}

/** The message of a pushed commit does not name its files, so git is asked, and the answer kept. */
async function pushedPaths(
  { db, content }: Backend,
  commits: CommitInfo[],
): Promise<Map<string, string[]>> {
  const paths = new Map<string, string[]>();
  const pushed = commits.filter(({ message }) => parseMessage(message).paths.length === 0);
  if (pushed.length === 0) return paths;
  const keyOf = (revision: string): string => db.key(`cache:commit-paths:${revision}`);
  try {
    const kept = await db.redis.mget<(string | null)[]>(
      ...pushed.map(({ revision }) => keyOf(revision)),
    );
    for (const [index, { revision }] of pushed.entries()) {
      if (kept[index]) paths.set(revision, JSON.parse(kept[index]) as string[]);
    }
    const unknown = pushed.filter(({ revision }) => !paths.has(revision)).slice(0, LOOKUPS);
    await Promise.all(
      unknown.map(async ({ revision }) => {
        const changes = (await content.show(revision))?.changes ?? [];
        const named = changes.slice(0, NAMED_PATHS).map(({ path }) => path);
        paths.set(revision, named);
        await db.redis.set(keyOf(revision), JSON.stringify(named), { px: 30 * DAY });
      }),
    );
  } catch (error) {
    logFault("naming the files of pushed commits", error);
  }
  return paths;
}

async function findCommits(
  backend: Backend,
  filter: Pick<HistoryQuery, "authorEmail">,
  paging: Paging,
): Promise<{ shown: CommitInfo[]; next: string | null }> {
  const { only } = paging;
  const limit = limitOf(paging);
  const step = only ? MAX_CHANGES : limit;
  const found: CommitInfo[] = [];
  let from = CURSOR.exec(paging.from ?? "")?.[1];
  const source = await upToDateHistory(backend);
  for (let reads = 0; reads < NARROWED_READS; reads++) {
    const commits = await source.history({ ...filter, ...(from && { from }), limit: step + 1 });
    found.push(...commits.slice(0, step).filter((commit) => !only || IS_OF_KIND[only](commit)));
    from = commits[step]?.revision;
    if (!from || found.length >= limit) break;
  }
  return { shown: found.slice(0, limit), next: found[limit]?.revision ?? from ?? null };
}

async function listChanges(
  backend: Backend,
  settings: Settings,
  filter: Pick<HistoryQuery, "authorEmail">,
  paging: Paging,
): Promise<Changes> {
  const { shown, next } = await findCommits(backend, filter, paging);
  const paths = await pushedPaths(backend, shown);
  const changes = shown.map((commit) => toChange(commit, settings, paths.get(commit.revision)));
  const readable = paging.seesHidden ? changes : await withDeletions(backend, settings, changes);
  return { changes: await withHiding(backend, readable, paging), next };
}

export function recentChanges(
  backend: Backend,
  settings: Settings,
  paging: Paging = {},
): Promise<Changes> {
  return listChanges(backend, settings, {}, paging);
}

export function contributions(
  backend: Backend,
  settings: Settings,
  editorName: string,
  paging: Paging = {},
): Promise<Changes> {
  return listChanges(backend, settings, { authorEmail: authorOf(editorName).email }, paging);
}

/** Newest first, through moves and deletion. Each change has the title that the page had then. */
export async function pageHistory(
  backend: Backend,
  settings: Settings,
  title: string,
  paging: Paging = {},
): Promise<Changes<Change & { title: string }>> {
  const { pagesFolder } = settings.site;
  const limit = limitOf(paging);
  const [, from, formerTitle] = CURSOR.exec(paging.from ?? "") ?? [];
  const first = formerTitle && typeof parseTitle(formerTitle) === "string" ? formerTitle : title;
  const [page, source] = await Promise.all([
    findPageOrDeleted(backend, settings, title),
    upToDateHistory(backend),
  ]);
  const found: (Change & { title: string })[] = [];
  const path = from ? pagePath(pagesFolder, first, page.path) : page.path;
  for await (const step of pageSteps(source, path, from, limit + 1)) {
    const titleThen = titleOfPath(pagesFolder, step.path) ?? title;
    const sizeChange = sizeChangeOf(step, step.path);
    found.push({ ...toChange(step, settings, [step.path]), sizeChange, title: titleThen });
    if (found.length > limit) break;
  }
  const next = found[limit];
  const readable = page.entry || paging.seesHidden ? found : found.map(withoutSummary);
  return {
    changes: await withHiding(backend, readable.slice(0, limit), paging),
    next: next ? `${next.revision}:${next.title}` : null,
  };
}
