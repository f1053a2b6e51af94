import { z } from "zod";
import type { CommitInfo } from "../content-store.ts";

/** The parts of GitHub's replies that the store reads. */

export const withSha = z.object({ sha: z.string() });
export const repositoryShape = z.object({ default_branch: z.string() });
export const refShape = z.object({ object: withSha });
export const blobShape = z.object({ content: z.string() });

export const treeShape = z.object({
  truncated: z.boolean().optional(),
  tree: z.array(z.object({ path: z.string(), mode: z.string(), sha: z.string() })),
});

/** A folder, link or submodule parses as null. */
export const fileShape = z.union([
  z.object({
    type: z.literal("file"),
    path: z.string(),
    sha: z.string(),
    size: z.number(),
    content: z.string().optional(),
  }),
  z.object({ type: z.enum(["dir", "symlink", "submodule"]) }).transform(() => null),
  z.array(z.unknown()).transform(() => null),
]);

const commitBody = z.object({
  message: z.string(),
  tree: withSha,
  author: z.object({ name: z.string(), email: z.string(), date: z.string() }).nullable(),
});
const commitLinks = z.object({ sha: z.string(), parents: z.array(withSha) });

export const commitShape = commitBody.extend(commitLinks.shape);
export const commitListShape = z.array(
  commitLinks.extend({ commit: commitBody }).transform(({ commit, ...links }) => ({
    ...commit,
    ...links,
  })),
);
export const writtenShape = z.object({ commit: commitLinks });

export type GitHubCommit = z.infer<typeof commitShape>;

export function commitInfo({ sha, parents, author, message }: GitHubCommit): CommitInfo {
  return {
    revision: sha,
    parent: parents[0]?.sha ?? null,
    author: { name: author?.name ?? "", email: author?.email ?? "" },
    time: Date.parse(author?.date ?? "") || 0,
    message: message.trimEnd(),
  };
}
