import type { CommitInfo, HistoryQuery } from "../content-store.ts";
import { RecentValues } from "../recent-values.ts";
import { foldersOf, isTreePath } from "../repository-path.ts";
import { runGit } from "./command.ts";
import type { CommitObject } from "./commit-object.ts";
import type { Objects } from "./objects.ts";
import { COMMITS_PER_PACK } from "./packing.ts";

const WALKED_COMMITS = COMMITS_PER_PACK + 50;

/**
 * Git finds a file's commits quickly only where packing has indexed the changed paths; in newer
 * commits it compares whole folders each time. So those are compared once, and remembered here.
 */
export function openHistory(
  dir: string,
  objects: Objects,
): (query: HistoryQuery) => Promise<CommitInfo[]> {
  const touchedPaths = new RecentValues<Set<string>>(2 * WALKED_COMMITS);

  async function matches(commit: CommitObject, query: HistoryQuery): Promise<boolean> {
    const { authorEmail, path } = query;
    if (authorEmail !== undefined && commit.info.author.email !== authorEmail) return false;
    if (path === undefined) return true;
    const touched = await touchedPaths.get(commit.info.revision, async () => {
      const changes = await objects.changesIn(commit);
      return new Set(changes.flatMap((change) => [change.path, ...foldersOf(change.path)]));
    });
    return touched.has(path);
  }

  async function askGit(from: string, query: HistoryQuery): Promise<CommitInfo[]> {
    const { authorEmail, path, limit } = query;
    const revisions = await runGit(dir, [
      "rev-list",
      `--max-count=${limit}`,
      ...(authorEmail === undefined ? [] : ["--fixed-strings", `--author=<${authorEmail}>`]),
      from,
      "--",
      ...(path === undefined ? [] : [path]),
    ]);
    const commits = await Promise.all(revisions.split("\n").map((id) => objects.commit(id)));
    return commits.filter((commit) => commit !== null).map(({ info }) => info);
  }

  return async (query) => {
    if (query.path !== undefined && !isTreePath(query.path)) return [];
    if (/\p{Cc}/u.test(query.authorEmail ?? "")) return [];
    const found: CommitInfo[] = [];
    let commit = await objects.commit(query.from ?? (await objects.head()));
    for (let walked = 0; commit && found.length < query.limit; walked += 1) {
      if (commit.isMerge || walked === WALKED_COMMITS) {
        const rest = { ...query, limit: query.limit - found.length };
        return [...found, ...(await askGit(commit.info.revision, rest))];
      }
      if (await matches(commit, query)) found.push(commit.info);
      commit = await objects.commit(commit.info.parent);
    }
    return found;
  };
}
