import { blobId, isObjectId } from "../blob-id.ts";
import type { ContentStore, FileEntry } from "../content-store.ts";
import { isTreePath } from "../repository-path.ts";
import { readFiles } from "./archive.ts";
import { encodePath, GitHubClient, queryString, type GitHubOptions } from "./client.ts";
import { openCommitter } from "./committer.ts";
import { Objects } from "./objects.ts";
import { takesWrites } from "./probe.ts";
import { commitInfo, commitListShape, fileShape, type GitHubCommit } from "./shapes.ts";
import { openPullRequests } from "./pull-requests.ts";

const PAGE_SIZE = 100;

/** One branch of a repository on GitHub, through the REST API. */
export function openGitHubStore(options: GitHubOptions): ContentStore {
  const client = new GitHubClient(options);
  const objects = new Objects(client);

  async function list(revision: string): Promise<FileEntry[] | null> {
    const commit = await objects.commit(revision);
    return commit && objects.files(commit.tree.sha);
  }

  return {
    head: (known) => objects.heads.head(known),
    list,
    readBlob: (blob) => objects.blob(blob),
    commit: openCommitter(client, objects),
    pullRequests: () => Promise.resolve(openPullRequests(client, objects)),
    takesWrites: () => takesWrites(options),

    async changes(from, to) {
      const [older, newer] = await Promise.all([objects.commit(from), objects.commit(to)]);
      return older && newer && objects.diff(older.tree.sha, newer.tree.sha);
    },

    async read(path, revision) {
      if (!isTreePath(path) || (revision !== undefined && !isObjectId(revision))) return null;
      const query = queryString({ ref: revision ?? options.branch });
      const file = await client.get(`/contents/${encodePath(path)}${query}`, fileShape);
      if (file?.path !== path) return null;
      // A file of over 1 MB comes without its content.
      const isWhole = file.size === 0 || file.content;
      const bytes = isWhole
        ? Buffer.from(file.content ?? "", "base64")
        : await objects.requireBlob(file.sha);
      // For a link GitHub sends the target's content, which then does not fit the id or size.
      const isLink = bytes.length !== file.size || blobId(bytes) !== file.sha;
      return isLink ? null : { path, blob: file.sha, bytes };
    },

    async *readAll(revision, wanted) {
      const files = ((await list(revision)) ?? []).filter(({ path }) => wanted(path));
      yield* readFiles(client, objects, revision, files);
    },

    async history({ path, authorEmail: author, from, known, limit }) {
      if (path !== undefined && !isTreePath(path)) return [];
      if (from !== undefined && !isObjectId(from)) return [];
      if (author !== undefined && (!author.includes("@") || !author.isWellFormed())) return [];
      const filter = {
        sha: from ?? (known && isObjectId(known) ? known : options.branch),
        path,
        author,
      };
      const size = Math.min(limit, PAGE_SIZE);
      const commits: GitHubCommit[] = [];
      for (let page = 1; commits.length < limit; page += 1) {
        const query = queryString({ ...filter, per_page: size, page });
        const found = (await client.get(`/commits${query}`, commitListShape)) ?? [];
        commits.push(...found);
        if (found.length < size) break;
      }
      for (const commit of commits) objects.commits.set(commit.sha, commit);
      return commits.slice(0, limit).map(commitInfo);
    },

    async show(revision) {
      const commit = await objects.commit(revision);
      if (!commit) return null;
      const info = commitInfo(commit);
      const parent = await objects.commit(info.parent);
      return { ...info, changes: await objects.diff(parent?.tree.sha ?? null, commit.tree.sha) };
    },
  };
}
