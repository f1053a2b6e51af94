import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { EMPTY_TREE, objectHeader, objectId, type ObjectType } from "../blob-id.ts";
import type { FileWrite, NewCommit } from "../content-store.ts";
import { areAsExpected, type FindEntry } from "../new-commit.ts";
import { FILE_MODE, FOLDER_MODE } from "../repository-path.ts";
import { formatCommit, parseCommit } from "./commit-object.ts";
import type { Layout } from "./layout.ts";
import type { Objects } from "./objects.ts";
import type { TreeEntry } from "./tree.ts";
import { writeWhole } from "./whole-file.ts";

export interface Repository {
  layout: Layout;
  objects: Objects;
}

/** Left uncompressed: that would be most of a save in a large folder, and packing does it later. */
function writeObject(layout: Layout, type: ObjectType, bytes: Uint8Array): string {
  const id = objectId(type, bytes);
  const whole = Buffer.concat([objectHeader(type, bytes), bytes]);
  const stored = deflateSync(whole, {
    level: 0,
    windowBits: 9,
    memLevel: 1,
    chunkSize: whole.length + 1024,
  });
  writeWhole(layout, join(layout.objects, id.slice(0, 2), id.slice(2)), stored, 0o444);
  return id;
}

/** The paths of `writes` are relative to the tree `id`. */
async function writeTree(repository: Repository, id: string, writes: FileWrite[]): Promise<string> {
  const { layout, objects } = repository;
  const tree = await objects.tree(id);
  const edits = new Map<string, TreeEntry | null>();
  for (const [name, group] of Map.groupBy(writes, ({ path }) => path.split("/", 1)[0] ?? "")) {
    const old = tree.find(name);
    const file = group.find(({ path }) => path === name);
    if (file) {
      const blob = file.content && writeObject(layout, "blob", file.content);
      edits.set(name, blob ? { mode: old?.mode ?? FILE_MODE, name, id: blob } : null);
    } else {
      const inside = group.map((write) => ({ ...write, path: write.path.slice(name.length + 1) }));
      const folder = await writeTree(repository, old?.id ?? EMPTY_TREE, inside);
      edits.set(name, folder === EMPTY_TREE ? null : { mode: FOLDER_MODE, name, id: folder });
    }
  }
  const edited = tree.with(edits);
  if (edited.bytes.length === 0) return EMPTY_TREE;
  const editedId = writeObject(layout, "tree", edited.bytes);
  objects.trees.set(editedId, edited);
  return editedId;
}

/** Stores a commit on `parent` without moving the branch. Null if a file is not as expected. */
export async function writeCommit(
  repository: Repository,
  parent: string | null,
  commit: NewCommit,
): Promise<{ revision: string; tree: string } | null> {
  const root = (await repository.objects.commit(parent))?.tree ?? EMPTY_TREE;
  const find: FindEntry = (path) => repository.objects.entry(root, path);
  if (!(await areAsExpected(commit.writes, find))) return null;
  const tree = await writeTree(repository, root, commit.writes);
  if (tree === EMPTY_TREE) writeObject(repository.layout, "tree", new Uint8Array());
  const bytes = formatCommit(tree, parent, commit);
  const revision = writeObject(repository.layout, "commit", bytes);
  repository.objects.commits.set(revision, parseCommit(revision, bytes));
  return { revision, tree };
}
