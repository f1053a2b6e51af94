import { EMPTY_TREE } from "../blob-id.ts";
import type { FileWrite, NewCommit } from "../content-store.ts";
import { areAsExpected, type FindEntry } from "../new-commit.ts";
import { EXECUTABLE_MODE, FILE_MODE } from "../repository-path.ts";
import { runGit } from "./command.ts";
import type { Repository } from "./layout.ts";

/** `git fast-import` builds every commit on a ref. This one is reset before git would store it. */
const DRAFT_REF = "refs/hedgerow/draft";

// New objects are stored as single, uncompressed files, and packing compresses them later. In a
// large wiki, compressing the folder's listing would otherwise take most of a save's time.
const SETTINGS = [
  "fastimport.unpackLimit=1000000",
  "pack.compression=0",
  "core.looseCompression=0",
];

type Input = (string | Uint8Array)[];

const data = (bytes: Uint8Array): Input => [`data ${bytes.length}\n`, bytes, "\n"];

async function fileCommand({ path, content }: FileWrite, find: FindEntry): Promise<Input> {
  const quoted = `"${path.replace(/["\\]/g, "\\$&")}"`;
  if (!content) return [`D ${quoted}\n`];
  const mode = (await find(path))?.mode === EXECUTABLE_MODE ? EXECUTABLE_MODE : FILE_MODE;
  return [`M ${mode} inline ${quoted}\n`, ...data(content)];
}

/**
 * Has git store a commit on top of `parent`, and returns its id. The branch does not move yet.
 * Returns null if a file is not as the commit expects.
 *
 * Unlike `git commit`, `git fast-import` ignores what the owner has staged, stores the bytes as
 * they are whatever the attributes say, and never signs.
 */
export async function writeCommit(
  { layout, objects }: Repository,
  parent: string | null,
  { writes, author, time, message }: NewCommit,
): Promise<string | null> {
  const root = (await objects.commit(parent))?.tree ?? EMPTY_TREE;
  const find: FindEntry = (path) => objects.entry(root, path);
  if (!(await areAsExpected(writes, find))) return null;
  const signature = `${author.name} <${author.email}> ${time / 1000} +0000`;
  const stream: Input = [
    `commit ${DRAFT_REF}\nmark :1\nauthor ${signature}\ncommitter ${signature}\n`,
    ...data(Buffer.from(`${message.trimEnd()}\n`)),
    parent ? `from ${parent}\n` : "",
    ...(await Promise.all(writes.map((write) => fileCommand(write, find)))).flat(),
    `\nget-mark :1\nreset ${DRAFT_REF}\n\ndone\n`,
  ];
  const revision = await runGit(layout.workTree, ["fast-import", "--quiet", "--depth=0"], {
    input: Buffer.concat(stream.map((part) => Buffer.from(part))),
    settings: SETTINGS,
  });
  return revision.trim();
}
