/** Keeps `.git/index` in step with the branch. Its layout is in git's `gitformat-index`. */
import { createHash } from "node:crypto";
import { existsSync, linkSync, readFileSync, renameSync, statSync, utimesSync } from "node:fs";
import { foldersOf, type PathEntry } from "../repository-path.ts";
import { runGit } from "./command.ts";
import type { Layout } from "./layout.ts";
import { SortedRecords, type NewRecord } from "./sorted-records.ts";
import { draftPath, writeWhole } from "./whole-file.ts";

/** What each path holds now; null where it is gone. */
export type IndexEdits = Map<string, PathEntry | null>;

const SIGNATURE = Buffer.from("DIRC\0\0\0\x02");
const HEADER_BYTES = 12;
const CHECKSUM_BYTES = 20;
const AT = { mode: 24, id: 40, flags: 60, path: 62 };
/** Flags of this value or more mean a very long path, a merge conflict or a special entry. */
const UNUSUAL_FLAGS = 0xfff;

const entryBytes = (pathBytes: number): number => (AT.path + pathBytes + 8) & ~7;
const keyOf = (entry: Buffer): Buffer =>
  entry.subarray(AT.path, AT.path + entry.readUInt16BE(AT.flags));

/** With no size or times noted, git compares the file's content when it next looks. */
function encode(path: string, { mode, id }: PathEntry): NewRecord {
  const key = Buffer.from(path);
  const bytes = Buffer.alloc(entryBytes(key.length));
  bytes.writeUInt32BE(parseInt(mode, 8), AT.mode);
  bytes.write(id, AT.id, "hex");
  bytes.writeUInt16BE(Math.min(key.length, UNUSUAL_FLAGS), AT.flags);
  key.copy(bytes, AT.path);
  return { key, bytes };
}

/** Null for anything but a plain index of version 2. */
function parse(index: Buffer): SortedRecords | null {
  if (!index.subarray(0, SIGNATURE.length).equals(SIGNATURE)) return null;
  const starts: number[] = [];
  let at = HEADER_BYTES;
  for (let left = index.readUInt32BE(SIGNATURE.length); left > 0; left -= 1) {
    const flags = index.readUInt16BE(at + AT.flags);
    if (flags >= UNUSUAL_FLAGS) return null;
    starts.push(at - HEADER_BYTES);
    at += entryBytes(flags);
  }
  const entries = index.subarray(HEADER_BYTES, at);
  // An extension whose name starts with a capital is a cache, and is dropped. Others are needed.
  for (; at < index.length - CHECKSUM_BYTES; at += 8 + index.readUInt32BE(at + 4)) {
    if (!/^[A-Z]/.test(index.toString("latin1", at, at + 4))) return null;
  }
  return new SortedRecords(entries, starts, keyOf);
}

/** Someone has staged a file where this path needs a folder, or the other way round. */
function clashes(entries: SortedRecords, path: string): boolean {
  if (entries.hasKeyStarting(Buffer.from(`${path}/`))) return true;
  return foldersOf(path).some((folder) => entries.indexOf(Buffer.from(folder)) !== null);
}

function patched(index: Buffer, edits: IndexEdits): Buffer | null {
  const entries = parse(index);
  const paths = [...edits.keys()];
  if (!entries || paths.some((path) => clashes(entries, path))) return null;
  const removed = paths
    .map((path) => entries.indexOf(Buffer.from(path)))
    .filter((at) => at !== null);
  const added = [...edits].flatMap(([path, entry]) => (entry ? [encode(path, entry)] : []));
  const parts = [index.subarray(0, HEADER_BYTES), ...entries.edited(removed, added)];
  const whole = Buffer.concat([...parts, Buffer.alloc(CHECKSUM_BYTES)]);
  const count = index.readUInt32BE(SIGNATURE.length) - removed.length + added.length;
  whole.writeUInt32BE(count, SIGNATURE.length);
  const checksum = createHash("sha1").update(whole.subarray(0, -CHECKSUM_BYTES)).digest();
  checksum.copy(whole, whole.length - CHECKSUM_BYTES);
  return whole;
}

/** The caller holds the index's lock, so git works on a second name for it. */
async function updateThroughGit(layout: Layout, edits: IndexEdits): Promise<void> {
  const draft = draftPath(layout);
  if (existsSync(layout.index)) linkSync(layout.index, draft);
  const lines = [...edits].map(
    ([path, entry]) => `${entry?.mode ?? 0} ${entry?.id ?? "0".repeat(40)}\t${path}\0`,
  );
  await runGit(layout.workTree, ["update-index", "-z", "--index-info"], {
    input: lines.join(""),
    env: { GIT_INDEX_FILE: draft },
  });
  renameSync(draft, layout.index);
}

/** A plain index is patched here, as starting git would be most of a commit's time. */
export async function updateIndex(layout: Layout, edits: IndexEdits): Promise<void> {
  const old = statSync(layout.index, { throwIfNoEntry: false });
  const bytes = old && patched(readFileSync(layout.index), edits);
  if (!old || !bytes) return updateThroughGit(layout, edits);
  writeWhole(layout, layout.index, bytes, 0o666);
  // Git distrusts the noted times of files that are as new as the index, and must go on doing so.
  utimesSync(layout.index, old.atime, Math.floor(old.mtimeMs / 1000));
}
