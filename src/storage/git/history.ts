import type { CommitInfo, HistoryQuery } from "../content-store.ts";
import { takeTurns } from "../in-turn.ts";
import { RecentValues } from "../recent-values.ts";
import { foldersOf, isTreePath } from "../repository-path.ts";
import { runGit } from "./command.ts";
import { extendCommitGraph } from "./commit-graph.ts";
import type { CommitObject } from "./commit-object.ts";
import type { Objects } from "./objects.ts";

/** After this many commits, it is quicker to start git than to go on reading them one by one. */
const WALKED_COMMITS = 150;

/**
 * Git finds a file's commits quickly only among those in its commit-graph. The few that are newer
 * are compared with their parents here, once each, and the paths that they changed are remembered.
 */
export function openHistory(
  dir: string,
  objects: Objects,
): (query: HistoryQuery) => Promise<CommitInfo[]> {
  const touchedPaths = new RecentValues<Set<string>>(2 * WALKED_COMMITS);
  const inTurn = takeTurns();
  let newestInGraph: string | null = null;

  /** The commits that the graph may lack. If there are many, as after a pull, it is extended. */
  async function commitsOutsideGraph(): Promise<Set<string>> {
    const head = await objects.head();
    const outside = new Set<string>();
    let commit = await objects.commit(head);
    while (commit && commit.info.revision !== newestInGraph) {
      if (commit.isMerge || outside.size === WALKED_COMMITS) {
        await extendCommitGraph(dir);
        newestInGraph = head;
        return new Set();
      }
      outside.add(commit.info.revision);
      commit = await objects.commit(commit.info.parent);
    }
    return outside;
  }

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
    const outside = query.path === undefined ? null : await inTurn(commitsOutsideGraph);
    for (let walked = 0; commit && found.length < query.limit; walked += 1) {
      const isInGraph = outside !== null && !outside.has(commit.info.revision);
      if (isInGraph || commit.isMerge || walked === WALKED_COMMITS) {
        const rest = { ...query, limit: query.limit - found.length };
        return [...found, ...(await askGit(commit.info.revision, rest))];
      }
      if (await matches(commit, query)) found.push(commit.info);
      commit = await objects.commit(commit.info.parent);
    }
    return found;
  };
}
