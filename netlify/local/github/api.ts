import { buffer } from "node:stream/consumers";
import { Hono, type Context } from "hono";
import { z } from "zod";
import { runGit, startGit } from "../../../src/storage/git/command.ts";
import { openGitStore } from "../../../src/storage/git/store.ts";
import { takeTurns } from "../../../src/storage/in-turn.ts";
import type { Stage } from "../exchange.ts";
import { listCommits, listTree, writeBlob, writeCommit, writeTree } from "./plumbing.ts";
import { newCommit, newTree, objectId, signature } from "./plumbing.ts";

const newFile = z.object({
  message: z.string(),
  author: signature,
  sha: objectId.optional(),
  content: z.string().optional(),
});
const newBlob = z.object({ content: z.string(), encoding: z.enum(["base64"]).optional() });

const decline = (status: number, message: string): Response =>
  Response.json({ message }, { status });
const idIn = (c: Context): string => objectId.parse(c.req.param("id"));
const pathIn = (c: Context): string =>
  decodeURIComponent(new URL(c.req.url).pathname.split("/").slice(5).join("/"));
const base64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString("base64");

function readRoutes(api: Hono, folder: string): void {
  const store = openGitStore(folder);
  api.get("/", async (c) => {
    const branch = await runGit(folder, ["symbolic-ref", "--short", "HEAD"]);
    return c.json({ default_branch: branch.trim() });
  });
  api.get("/git/ref/*", async (c) => {
    const sha = await store.head();
    return sha ? c.json({ object: { sha } }) : decline(409, "Git Repository is empty.");
  });
  api.get("/git/commits/:id", async (c) => c.json((await listCommits(folder, ["-1", idIn(c)]))[0]));
  api.get("/git/trees/:id", async (c) =>
    c.json({ tree: await listTree(folder, idIn(c), c.req.query("recursive") !== undefined) }),
  );
  api.get("/git/blobs/:id", async (c) => {
    const bytes = await store.readBlob(idIn(c));
    return bytes ? c.json({ content: base64(bytes) }) : c.notFound();
  });
  api.get("/contents/*", async (c) => {
    const file = await store.read(pathIn(c), objectId.safeParse(c.req.query("ref")).data);
    if (!file) return c.notFound();
    const { path, blob: sha, bytes } = file;
    return c.json({ type: "file", path, sha, size: bytes.length, content: base64(bytes) });
  });
  api.get("/commits", async (c) => {
    const { sha, path, author, per_page: size = "30", page = "1" } = c.req.query();
    const commits = await listCommits(folder, [
      `--max-count=${size}`,
      `--skip=${(Number(page) - 1) * Number(size)}`,
      ...(author ? ["--fixed-strings", `--author=<${author}>`] : []),
      objectId.safeParse(sha).data ?? "HEAD",
      ...(path ? ["--", path] : []),
    ]);
    return c.json(commits.map((commit) => ({ sha: commit.sha, parents: commit.parents, commit })));
  });
  api.get("/tarball/:id", async (c) => {
    const { child } = startGit(folder, ["archive", "--format=tgz", "--prefix=content/", idIn(c)]);
    return new Response(new Uint8Array(await buffer(child.stdout)));
  });
}

function writeRoutes(api: Hono, folder: string): void {
  const store = openGitStore(folder);
  const inTurn = takeTurns();
  api.on(["PUT", "DELETE"], "/contents/*", async (c) => {
    const { message, author, sha, content } = newFile.parse(await c.req.json());
    const bytes = c.req.method === "PUT" ? Buffer.from(content ?? "", "base64") : null;
    const writes = [{ path: pathIn(c), expected: sha ?? null, content: bytes }];
    const time = Date.parse(author.date);
    const result = await inTurn(() => store.commit({ writes, author, time, message }));
    if (result.status === "stale") {
      return sha
        ? decline(409, `${pathIn(c)} does not match ${sha}`)
        : decline(422, `Invalid request.\n\n"sha" wasn't supplied.`);
    }
    const parents = result.parent ? [{ sha: result.parent }] : [];
    return c.json({ commit: { sha: result.revision, parents } }, sha ? 200 : 201);
  });
  api.post("/git/blobs", async (c) => {
    const { content, encoding } = newBlob.parse(await c.req.json());
    return c.json({ sha: await writeBlob(folder, Buffer.from(content, encoding)) }, 201);
  });
  api.post("/git/trees", async (c) =>
    c.json({ sha: await writeTree(folder, newTree.parse(await c.req.json())) }, 201),
  );
  api.post("/git/commits", async (c) =>
    c.json({ sha: await writeCommit(folder, newCommit.parse(await c.req.json())) }, 201),
  );
  api.patch("/git/refs/*", async (c) => {
    const { sha } = z.object({ sha: objectId }).parse(await c.req.json());
    return inTurn(() => runGit(folder, ["merge", "--ff-only", sha])).then(
      () => c.json({ object: { sha } }),
      () => decline(422, "Update is not a fast forward"),
    );
  });
}

/** As much of GitHub's REST API as the GitHub store calls, over one branch of a local repository. */
export function gitHubOver(folder: string, token: string): Stage {
  const api = new Hono().basePath("/repos/:owner/:name");
  readRoutes(api, folder);
  writeRoutes(api, folder);
  api.notFound(() => decline(404, "Not Found"));
  // Git fails a read when it has no such object.
  api.onError(({ message }, c) => decline(c.req.method === "GET" ? 404 : 422, message));
  return async ({ method, url, headers, body }) => {
    const reply =
      headers.get("authorization") === `Bearer ${token}`
        ? await api.fetch(new Request(url, { method, ...(body.length > 0 && { body }) }))
        : decline(401, "Bad credentials");
    const bytes = Buffer.from(await reply.arrayBuffer());
    return { status: reply.status, headers: reply.headers, body: bytes };
  };
}
