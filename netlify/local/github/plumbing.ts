/** Git's objects, read and written in the shapes of GitHub's git data API. */
import { randomUUID } from "node:crypto";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { z } from "zod";
import { runGit } from "../../../src/storage/git/command.ts";

export const objectId = z.string().regex(/^[\da-f]{40}$/);
export const signature = z.object({ name: z.string(), email: z.string(), date: z.string() });

export const newTree = z.object({
  base_tree: objectId,
  tree: z.array(
    z.object({
      path: z.string(),
      mode: z.string(),
      sha: objectId.nullish(),
      content: z.string().optional(),
    }),
  ),
});

export const newCommit = z.object({
  message: z.string(),
  author: signature,
  tree: objectId,
  parents: z.array(objectId),
});

interface Commit {
  sha: string;
  parents: { sha: string }[];
  tree: { sha: string };
  author: z.infer<typeof signature>;
  message: string;
}

/** `which` is what `git log` takes. */
export async function listCommits(folder: string, which: string[]): Promise<Commit[]> {
  const format = "--format=%H%n%P%n%T%n%an%n%ae%n%aI%n%B";
  const records = (await runGit(folder, ["log", "-z", format, ...which])).split("\0");
  return records.filter(Boolean).map((record) => {
    const [sha = "", parents = "", tree = "", name = "", email = "", date = "", ...message] =
      record.split("\n");
    return {
      sha,
      parents: parents.split(" ").flatMap((parent) => (parent ? [{ sha: parent }] : [])),
      tree: { sha: tree },
      author: { name, email, date },
      message: message.join("\n"),
    };
  });
}

export async function listTree(folder: string, id: string, recursive: boolean): Promise<object[]> {
  const listing = await runGit(folder, ["ls-tree", "-z", ...(recursive ? ["-rt"] : []), id]);
  return [...listing.matchAll(/(\d+) (\w+) (\w+)\t([^\0]+)/g)].map(([, mode, type, sha, path]) => ({
    path,
    mode,
    type,
    sha,
  }));
}

export async function writeBlob(folder: string, input: string | Uint8Array): Promise<string> {
  return (await runGit(folder, ["hash-object", "-w", "--stdin"], { input })).trim();
}

export async function writeTree(folder: string, wanted: z.infer<typeof newTree>): Promise<string> {
  let input = "";
  for (const { path, mode, sha, content } of wanted.tree) {
    const blob = content === undefined ? sha : await writeBlob(folder, content);
    input += `${blob ? `${mode} ${blob}` : `0 ${"0".repeat(40)}`}\t${path}\0`;
  }
  const env = { GIT_INDEX_FILE: join(tmpdir(), `hedgerow-index-${randomUUID()}`) };
  try {
    await runGit(folder, ["read-tree", wanted.base_tree], { env });
    await runGit(folder, ["update-index", "-z", "--index-info"], { env, input });
    return (await runGit(folder, ["write-tree"], { env })).trim();
  } finally {
    await rm(env.GIT_INDEX_FILE, { force: true });
  }
}

export async function writeCommit(
  folder: string,
  { message, author, tree, parents }: z.infer<typeof newCommit>,
): Promise<string> {
  const { name, email, date } = author;
  const env = { GIT_AUTHOR_NAME: name, GIT_AUTHOR_EMAIL: email, GIT_AUTHOR_DATE: date };
  const args = ["commit-tree", tree, ...parents.flatMap((parent) => ["-p", parent])];
  return (await runGit(folder, args, { env, input: message })).trim();
}
