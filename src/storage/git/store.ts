import { resolve } from "node:path";
import { EMPTY_TREE } from "../blob-id.ts";
import type { ContentStore, FileEntry } from "../content-store.ts";
import { isFileMode, isTreePath } from "../repository-path.ts";
import { openCommitter } from "./committer.ts";
import { openHistory } from "./history.ts";
import { Objects } from "./objects.ts";
import { takesWrites } from "./probe.ts";

const READ_AHEAD = 32;

/** The checked-out branch of the repository in `folder`. Any number of processes may share it. */
export function openGitStore(folder: string): ContentStore {
  const dir = resolve(folder);
  const objects = new Objects(dir);

  async function list(revision: string): Promise<FileEntry[] | null> {
    const commit = await objects.commit(revision);
    if (!commit) return null;
    const files = await objects.diff(EMPTY_TREE, commit.tree);
    return files.flatMap(({ path, blob }) => (blob ? [{ path, blob }] : []));
  }

  return {
    head: () => objects.head(),
    list,
    readBlob: (blob) => objects.read("blob", blob),
    history: openHistory(dir, objects),
    commit: openCommitter(dir, objects),
    pullRequests: () => Promise.resolve(null),
    takesWrites: () => takesWrites(dir),

    async changes(from, to) {
      const [older, newer] = await Promise.all([objects.commit(from), objects.commit(to)]);
      return older && newer && objects.diff(older.tree, newer.tree);
    },

    async read(path, revision) {
      if (!isTreePath(path)) return null;
      const commit = await objects.commit(revision ?? (await objects.head()));
      const entry = commit && (await objects.entry(commit.tree, path));
      if (!entry || !isFileMode(entry.mode)) return null;
      return { path, blob: entry.id, bytes: await objects.require("blob", entry.id) };
    },

    async *readAll(revision, wanted) {
      const files = ((await list(revision)) ?? []).filter(({ path }) => wanted(path));
      for (let start = 0; start < files.length; start += READ_AHEAD) {
        yield* await Promise.all(
          files
            .slice(start, start + READ_AHEAD)
            .map(async (file) => ({ ...file, bytes: await objects.require("blob", file.blob) })),
        );
      }
    },

    async show(revision) {
      const commit = await objects.commit(revision);
      return commit && { ...commit.info, changes: await objects.changesIn(commit) };
    },
  };
}
