/** Git knows files, not pages. The wiki's commit messages say when a page went to another file. */
import type { Backend } from "../storage/backend.ts";
import { movesIn, parseMessage } from "../storage/commit-message.ts";
import type { CommitInfo, ContentStore } from "../storage/content-store.ts";

export type HistorySource = Pick<ContentStore, "history">;

const LONGEST_LISTING = 100;
const UNDELETIONS = ["restore", "clean-up"];

/** A commit, as one file met it. */
export interface Step extends CommitInfo {
  path: string;
  action: string | null;
  /** The path that a page came here from. */
  movedFrom: string | null;
  /** The path that the page here left for. */
  movedTo: string | null;
}

/** What became of a page. */
export interface Trail {
  /** Where it is now, or where it was when it was deleted. */
  path: string;
  /** The steps at which it left a path, oldest first. */
  moves: Step[];
  /** It was deleted, and another page has had its title since. */
  replaced: boolean;
}

/** GitHub's own listing may not yet have the edit that its author has come to look at. */
export async function upToDateHistory({ catalog, content }: Backend): Promise<HistorySource> {
  const known = await catalog.head();
  return { history: (query) => content.history({ ...query, known }) };
}

/** For one operation that walks the same history many times: each listing is asked for once. */
export function rememberingHistory(source: HistorySource): HistorySource {
  const listings = new Map<string, Promise<CommitInfo[]>>();
  return {
    history(query) {
      const key = JSON.stringify([query.path, query.authorEmail, query.from, query.limit]);
      const listing = listings.get(key) ?? source.history(query);
      listings.set(key, listing);
      return listing;
    },
  };
}

/** The commits to one file, newest first. */
export async function* fileSteps(
  source: HistorySource,
  path: string,
  start?: string,
  limit = LONGEST_LISTING,
): AsyncGenerator<Step, void> {
  let from = start;
  do {
    const commits = await source.history({ path, ...(from && { from }), limit });
    for (const commit of commits) {
      const { action } = parseMessage(commit.message);
      const moves = movesIn(commit.message);
      const movedFrom = moves.find(({ to }) => to === path)?.from ?? null;
      const movedTo = moves.find((move) => move.from === path)?.to ?? null;
      yield { ...commit, path, action, movedFrom, movedTo };
    }
    from = commits[limit - 1]?.parent ?? undefined;
  } while (from);
}

/** The commits to a page, newest first, under each title that it has had. */
export async function* pageSteps(
  source: HistorySource,
  path: string,
  start?: string,
  limit?: number,
): AsyncGenerator<Step, void> {
  for await (const step of fileSteps(source, path, start, limit)) {
    yield step;
    if (step.movedFrom && step.parent)
      return yield* pageSteps(source, step.movedFrom, step.parent, limit);
  }
}

/** Whether a step made a new page, as opposed to changing or undeleting the one before it. */
export function startsAnew(step: Step, previous: Step | undefined): boolean {
  if (step.action === "edit" && step.message.startsWith("Create ")) return true;
  return previous?.action === "delete" && !UNDELETIONS.includes(step.action ?? "");
}

/** Follows the page that a revision wrote at `path` up to the head, as if `ignored` had not been. */
export async function followPage(
  source: HistorySource,
  path: string,
  revision: string,
  ignored: ReadonlySet<string> = new Set(),
): Promise<Trail> {
  const later: Step[] = [];
  let previous: Step | undefined;
  for await (const step of fileSteps(source, path)) {
    if (step.revision === revision) {
      previous = step;
      break;
    }
    if (!ignored.has(step.revision)) later.push(step);
  }

  let replaced = false;
  for (const step of later.reverse()) {
    if (step.movedTo) {
      const rest = await followPage(source, step.movedTo, step.revision, ignored);
      return { ...rest, moves: [step, ...rest.moves], replaced: replaced || rest.replaced };
    }
    if (step.movedFrom) return { path, moves: [], replaced: true };
    replaced ||= startsAnew(step, previous);
    previous = step;
  }
  return { path, moves: [], replaced };
}
