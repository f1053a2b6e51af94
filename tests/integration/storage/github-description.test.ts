import { expect, onTestFinished, test } from "vitest";
import { z } from "zod";
import { pullShape } from "../../../src/storage/github/pull-requests.ts";
import * as shapes from "../../../src/storage/github/shapes.ts";
import { callsIn, replyProblems, requestProblems } from "../../support/github-description/check.ts";
import { startGitHub } from "../../support/github.ts";
import { AUTHOR, commitTo, idOf, TIME, write } from "../../support/stores.ts";

test("each request of the store is one that GitHub describes", async () => {
  const github = await startGitHub();
  onTestFinished(() => github.close());
  const { open } = await github.repository();
  const store = open();
  const pages = Array.from({ length: 12 }, (_, n) => write(`pages/${n}.md`, `Page ${n}`));
  const first = await commitTo(store, [...pages, write("files/empty", "")]);
  const named = open({ branch: "main" });
  await commitTo(named, [write("pages/A b.md", "Text")]);
  await named.read("pages/A b.md");
  const last = await commitTo(store, [{ ...write("pages/A b.md", null), expected: idOf("Text") }]);
  await store.head(first.revision);
  await store.history({ path: "pages", authorEmail: AUTHOR.email, from: last.revision, limit: 5 });
  await store.changes(first.revision, last.revision);
  await store.readBlob(idOf("Page 1"));
  await Array.fromAsync(store.readAll(last.revision, () => true));
  await store.takesWrites();
  const pulls = await store.pullRequests();
  const proposed = { writes: [write("pages/B.md", "B")], author: AUTHOR, time: TIME, message: "B" };
  const { number } = await pulls.open("wiki/b", proposed, { title: "B", body: "Adds B." });
  await Promise.all([pulls.get(number), pulls.newestOpen(), pulls.ofBranch("wiki/b")]);
  await pulls.removeBranch("wiki/b");

  const requests = github.requests.filter(({ path }) => !path.startsWith("/codeload"));
  // A deletion is dated like any other commit. If GitHub ignores that, it uses its own clock.
  expect(requestProblems(requests)).toEqual([
    expect.stringMatching(/^DELETE .* body.author.date is unknown$/),
    expect.stringMatching(/^DELETE .* body.committer.date is unknown$/),
  ]);
  expect(callsIn(requests)).toEqual([
    "git/create-blob",
    "git/create-commit",
    "git/create-ref",
    "git/create-tree",
    "git/delete-ref",
    "git/get-blob",
    "git/get-commit",
    "git/get-ref",
    "git/get-tree",
    "git/update-ref",
    "pulls/create",
    "pulls/get",
    "pulls/list",
    "repos/create-or-update-file-contents",
    "repos/delete-file",
    "repos/download-tarball-archive",
    "repos/get",
    "repos/get-content",
    "repos/list-commits",
  ]);
});

test.each([
  ["GET / 200", shapes.repositoryShape],
  ["GET /git/ref/{ref} 200", shapes.refShape],
  ["GET /git/blobs/{file_sha} 200", shapes.blobShape],
  ["GET /git/trees/{tree_sha} 200", shapes.treeShape],
  ["GET /git/commits/{commit_sha} 200", shapes.commitShape],
  ["GET /commits 200", shapes.commitListShape],
  ["GET /contents/{path} 200", shapes.fileShape],
  ["PUT /contents/{path} 200", shapes.writtenShape],
  ["PUT /contents/{path} 201", shapes.writtenShape],
  ["DELETE /contents/{path} 200", shapes.writtenShape],
  ["GET /pulls 200", z.array(pullShape)],
  ["GET /pulls/{pull_number} 200", pullShape],
  ["POST /pulls 201", pullShape],
  ["POST /git/blobs 201", shapes.withSha],
  ["POST /git/trees 201", shapes.withSha],
  ["POST /git/commits 201", shapes.withSha],
])("the store reads the reply to %s as GitHub describes it", (call, shape) => {
  expect(replyProblems(call, shape)).toEqual([]);
});

test("the check finds a wrong call, query, body and reply", () => {
  const sent = (method, route, json) => ({
    method,
    path: `/repos/a/b${route}`,
    body: Buffer.from(json ? JSON.stringify(json) : ""),
  });
  const wrong = [
    sent("GET", "/git/refs/heads/main"),
    sent("GET", "/commits?limit=1"),
    sent("PATCH", "/git/refs/heads/main", { sha: 1 }),
    sent("PATCH", "/git/refs/heads/main", { sha: "a", forced: true }),
  ];
  for (const request of wrong) expect(requestProblems([request])).toHaveLength(1);
  expect(replyProblems("GET / 200", z.object({ main_branch: z.string() }))).toContain(
    "reply.main_branch is not described",
  );
});
