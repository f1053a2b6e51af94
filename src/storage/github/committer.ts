import { setTimeout as sleep } from "node:timers/promises";
import { CommitDeclined, StoreUnavailable } from "../content-store.ts";
import type { CommitResult, FileWrite, NewCommit } from "../content-store.ts";
import { takeTurns } from "../in-turn.ts";
import { areAsExpected, changesOf, checkedCommit, type FindEntry } from "../new-commit.ts";
import { isPlaceholder, PLACEHOLDER } from "../placeholder.ts";
import { encodePath, type Declined, type GitHubClient } from "./client.ts";
import type { Objects } from "./objects.ts";
import { writtenShape, type GitHubCommit } from "./shapes.ts";
import { authorship, base64, makeCommit } from "./make-commit.ts";

const ATTEMPTS = 6;
const DECLINES_AT_ONE_HEAD = 3;
/** How GitHub says that the branch or the file is not as the write expected. */
const OVERTAKEN = /does not match|but expected|wasn't supplied|not a fast.forward/i;

/** Removes the placeholder too, whether this process wrote it or another one got in first. */
async function tidying(commit: NewCommit, find: FindEntry): Promise<NewCommit> {
  const { path } = PLACEHOLDER;
  const blob = (await find(path))?.id;
  if (!blob || !isPlaceholder({ path, blob })) return commit;
  return { ...commit, writes: [...commit.writes, { path, expected: blob, content: null }] };
}

export function openCommitter(
  client: GitHubClient,
  objects: Objects,
): (commit: NewCommit) => Promise<CommitResult> {
  const inTurn = takeTurns();

  /** One request, in which GitHub checks the file's blob and moves the branch. */
  async function writeFile(commit: NewCommit, write: FileWrite): Promise<CommitResult | Declined> {
    const { path, expected, content } = write;
    const data = {
      ...authorship(commit),
      branch: client.options.branch,
      sha: expected ?? undefined,
      content: content ? base64(content) : undefined,
    };
    const reply = await client.call(content ? "PUT" : "DELETE", `/contents/${encodePath(path)}`, {
      data,
    });
    if ("declined" in reply) return reply;
    const { sha, parents } = (await client.parse(reply, writtenShape)).commit;
    objects.heads.noteWrite(sha);
    // 201 says that the file is new, whatever was expected.
    const changes = changesOf([reply.status === 201 ? { ...write, expected: null } : write]);
    return { status: "committed", revision: sha, parent: parents[0]?.sha ?? null, changes };
  }

  async function writeFiles(
    commit: NewCommit,
    head: GitHubCommit,
  ): Promise<CommitResult | Declined> {
    const changes = changesOf(commit.writes);
    const sha = await makeCommit(client, objects, commit, head);
    const branch = `/git/refs/heads/${encodePath(await objects.branch())}`;
    const reply = await client.call("PATCH", branch, { data: { sha, force: false } });
    if ("declined" in reply) return reply;
    await reply.body.cancel();
    objects.heads.noteWrite(sha);
    return { status: "committed", revision: sha, parent: head.sha, changes };
  }

  function writePlaceholder(commit: NewCommit): Promise<CommitResult | Declined> {
    const { path, content, message } = PLACEHOLDER;
    return writeFile({ ...commit, message }, { path, expected: null, content });
  }

  /** After several declines at one head. Resolves if that head was only a late read. */
  async function waitOrGiveUp(head: string | null, result: Declined | undefined): Promise<void> {
    const message = result?.message ?? "";
    // With no other commit in the way it is a rule, such as branch or push protection.
    if (!OVERTAKEN.test(message))
      throw new CommitDeclined(`GitHub declined the commit: ${message}`);
    if ((await objects.heads.headAfter(head)) === head)
      throw new StoreUnavailable("GitHub has yet to show its latest commit.");
  }

  async function commitInTurn(commit: NewCommit): Promise<CommitResult> {
    const [write, ...others] = commit.writes;
    const only = others.length === 0 && (write?.content || write?.expected) ? write : undefined;
    let result = only && (await writeFile(commit, only));
    const heads: (string | null)[] = [];
    // GitHub declines alike whether this file or another one was changed, so look at the head.
    while (!result || "declined" in result) {
      await sleep(Math.random() * 150 * heads.length);
      const head = await objects.commit(await objects.heads.head());
      const find: FindEntry = async (path) => head && objects.entry(head.tree.sha, path);
      if (!(await areAsExpected(commit.writes, find))) return { status: "stale" };
      heads.push(head?.sha ?? null);
      if (heads.filter((sha) => sha === heads.at(-1)).length === DECLINES_AT_ONE_HEAD) {
        await waitOrGiveUp(head?.sha ?? null, result);
        continue;
      }
      if (heads.length > ATTEMPTS)
        throw new StoreUnavailable("Other commits kept getting in first.");
      if (only) result = await writeFile(commit, only);
      else if (head)
        result = await writeFiles(
          heads.includes(null) ? await tidying(commit, find) : commit,
          head,
        );
      else {
        const first = await writePlaceholder(commit);
        if ("declined" in first) result = first;
      }
    }
    return result;
  }

  // GitHub asks for writes in series, and parallel ones would only decline each other.
  return async (unchecked) => {
    const commit = checkedCommit(unchecked);
    return inTurn(() => commitInTurn(commit));
  };
}
