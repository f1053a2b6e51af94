import { z } from "zod";
import {
  CommitDeclined,
  type NewCommit,
  type PullRequest,
  type PullRequests,
} from "../content-store.ts";
import { areAsExpected, checkedCommit } from "../new-commit.ts";
import { encodePath, queryString, type GitHubClient } from "./client.ts";
import { makeCommit } from "./make-commit.ts";
import type { Objects } from "./objects.ts";

export const pullShape = z
  .object({
    number: z.number(),
    html_url: z.url({ protocol: /^https?$/ }),
    state: z.enum(["open", "closed"]),
    merged_at: z.string().nullish(),
    merge_commit_sha: z.string().nullish(),
  })
  .transform((pull): PullRequest => ({
    number: pull.number,
    url: pull.html_url,
    state: pull.merged_at ? "merged" : pull.state,
    // Before a merge, GitHub names a trial merge here.
    revision: (pull.merged_at && pull.merge_commit_sha) || null,
  }));

export function openPullRequests(client: GitHubClient, objects: Objects): PullRequests {
  const list = async (query: Record<string, string | number>): Promise<PullRequest[]> =>
    (await client.get(`/pulls${queryString(query)}`, z.array(pullShape))) ?? [];

  async function removeBranch(branch: string): Promise<void> {
    // The reply has no body, and a branch that is gone already is no fault.
    await client.call("DELETE", `/git/refs/heads/${encodePath(branch)}`);
  }

  async function makeBranch(branch: string, wanted: NewCommit): Promise<boolean> {
    const commit = checkedCommit(wanted);
    const head = await objects.commit(await objects.heads.head());
    if (!head) throw new CommitDeclined("An empty repository takes no pull request.");
    if (!(await areAsExpected(commit.writes, (path) => objects.entry(head.tree.sha, path))))
      return false;
    const sha = await makeCommit(client, objects, commit, head);
    const data = { ref: `refs/heads/${branch}`, sha };
    const made = await client.call("POST", "/git/refs", { data });
    // A try that failed half-way has left its branch behind.
    const reply =
      "declined" in made
        ? await client.call("PATCH", `/git/refs/heads/${encodePath(branch)}`, {
            data: { sha, force: true },
          })
        : made;
    if ("declined" in reply)
      throw new CommitDeclined(`GitHub declined the branch: ${reply.message}`);
    await reply.body.cancel();
    return true;
  }

  return {
    removeBranch,
    get: (number) => client.get(`/pulls/${number}`, pullShape),
    newestOpen: () => list({ state: "open", per_page: 100 }),

    async ofBranch(branch) {
      const [owner] = client.options.repo.split("/");
      return (await list({ state: "all", head: `${owner}:${branch}` }))[0] ?? null;
    },

    async open(branch, commit, words) {
      if (!(await makeBranch(branch, commit))) return "stale";
      const wanted = { ...words, head: branch, base: await objects.branch() };
      return client.create("/pulls", wanted, pullShape);
    },
  };
}
