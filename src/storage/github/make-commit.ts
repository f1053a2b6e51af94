import { isUtf8 } from "node:buffer";
import type { FileWrite, NewCommit } from "../content-store.ts";
import { changesOf } from "../new-commit.ts";
import { FILE_MODE } from "../repository-path.ts";
import type { GitHubClient } from "./client.ts";
import type { Objects } from "./objects.ts";
import { withSha, type GitHubCommit } from "./shapes.ts";

const TREE_ENTRIES = 500;
const INLINE_BYTES = 64 * 1024;

/** The committer is named too, or GitHub would put the token owner's email into git. */
export function authorship({ author, time, message }: NewCommit): object {
  const signature = { ...author, date: new Date(time).toISOString().replace(".000", "") };
  return { message, author: signature, committer: signature };
}

export function base64(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString("base64");
}

/** Short text travels inside the tree, since each write counts against 500 an hour. */
async function treeEntry(
  client: GitHubClient,
  objects: Objects,
  root: string,
  { path, content }: FileWrite,
): Promise<object> {
  const mode = (await objects.entry(root, path))?.mode ?? FILE_MODE;
  const entry = { path, mode, type: "blob" };
  if (!content) return { ...entry, sha: null };
  const isText = isUtf8(content) && !content.includes(0);
  if (isText && content.length > 0 && content.length <= INLINE_BYTES) {
    return { ...entry, content: Buffer.from(content).toString() };
  }
  const blob = { content: base64(content), encoding: "base64" };
  return { ...entry, ...(await client.create("/git/blobs", blob, withSha)) };
}

/** Makes a commit on top of `head` and gives its id. No branch moves. */
export async function makeCommit(
  client: GitHubClient,
  objects: Objects,
  commit: NewCommit,
  head: GitHubCommit,
): Promise<string> {
  const changed = new Set(changesOf(commit.writes).map(({ path }) => path));
  const writes = commit.writes.filter(({ path }) => changed.has(path));
  let tree = head.tree.sha;
  for (let start = 0; start < writes.length; start += TREE_ENTRIES) {
    const entries: object[] = [];
    for (const write of writes.slice(start, start + TREE_ENTRIES)) {
      entries.push(await treeEntry(client, objects, head.tree.sha, write));
    }
    tree = (await client.create("/git/trees", { base_tree: tree, tree: entries }, withSha)).sha;
  }
  const made = { ...authorship(commit), tree, parents: [head.sha] };
  const { sha } = await client.create("/git/commits", made, withSha);
  return sha;
}
