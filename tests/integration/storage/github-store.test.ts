import { afterAll, beforeEach, expect, test, vi } from "vitest";
import { StoreUnavailable } from "../../../src/storage/content-store.ts";
import { firstFew, status } from "../../support/fault-proxy.ts";
import { isWrite, startGitHub } from "../../support/github.ts";
import { commitTo, textOf, write } from "../../support/stores.ts";

const github = await startGitHub();
afterAll(() => github.close());

let repository, store, now;
beforeEach(async () => {
  github.inject(null);
  now = 1_800_000_000_000;
  repository = await github.repository();
  store = repository.open({ clock: () => now });
  await commitTo(store, [write("pages/a.md", "one")]);
  github.requests.length = 0;
});

const save = (to = store) => commitTo(to, [write("pages/a.md", "two", "one")]);
const faultOf = (promise) => promise.then(() => null).catch((error) => error);
const manyPages = Array.from({ length: 30 }, (_, n) => write(`pages/${n % 3}/${n}.md`, `${n}`));
const readAll = async () => Array.fromAsync(store.readAll(await store.head(), () => true));

test("a save is one request, and keeps the token owner's email out of git", async () => {
  const { revision } = await save();
  expect(github.requests.map(({ method }) => method)).toEqual(["PUT"]);
  const { committer } = await github.api("GET", `${repository.path}/git/commits/${revision}`);
  expect(committer.email).toBe("wren@hedgerow.invalid");
});

test("many text files take three writes", async () => {
  await commitTo(store, manyPages);
  expect(github.requests.filter(isWrite)).toHaveLength(3);
});

test("a 409 that another file's commit caused is retried", async () => {
  github.inject(firstFew(2, isWrite, () => status(409, {}, "is at 1 but expected 2")));
  expect((await save()).status).toBe("committed");
});

test("a push between reading the head and moving the branch is kept", async () => {
  const push = () => commitTo(repository.open(), [write("pushed.md", "p")]).then(() => undefined);
  github.inject(firstFew(1, ({ method }) => method === "PATCH", push));
  await commitTo(store, [write("b.md", "b"), write("c.md", "c")]);
  expect([await textOf(store, "pushed.md"), await textOf(store, "c.md")]).toEqual(["p", "c"]);
});

test("a branch rule that declines every commit is a fault that quotes GitHub", async () => {
  github.inject((request) => (isWrite(request) ? status(409, {}, "Rule violations") : undefined));
  await expect(save()).rejects.toThrow(/Rule violations/);
});

test.each([
  ["a dropped connection", () => "refuse"],
  ["a 500", () => status(500)],
  ["a 502 page", () => new Response("<h1>Bad gateway</h1>", { status: 502 })],
  ["a 200 that is not from the API", () => new Response("<h1>Sign in</h1>")],
  ["a 401", () => status(401)],
  ["a 403 for lack of rights", () => status(403)],
  ["a hang", () => "hang"],
])("%s makes the store unavailable, and shows no token", async (_, fault) => {
  github.inject(fault);
  for (const call of [save, (to) => to.head(), (to) => to.read("pages/a.md")]) {
    const error = await faultOf(call(repository.open({ timeoutMs: 150 })));
    expect(error).toBeInstanceOf(StoreUnavailable);
    expect(error.message).not.toContain(repository.options.token);
  }
});

test.each([
  ["403 with Retry-After", () => status(403, { "retry-after": "30" }), 30],
  ["429 with Retry-After", () => status(429, { "retry-after": "7" }), 7],
  ["a bare secondary limit", () => status(403, {}, "You have exceeded a secondary rate limit"), 60],
  [
    "a spent quota",
    () => status(403, { "x-ratelimit-remaining": "0", "x-ratelimit-reset": "1800000900" }),
    900,
  ],
])("after %s nothing is written until the wait is over", async (_, fault, seconds) => {
  github.inject(firstFew(1, isWrite, fault));
  expect((await faultOf(save())).retryAfter).toBe(seconds);
  now += (seconds - 1) * 1000;
  expect((await faultOf(save())).retryAfter).toBe(1);
  expect(github.requests).toHaveLength(1);
  expect(await textOf(store, "pages/a.md")).toBe("one");
  now += 1000;
  expect((await save()).status).toBe("committed");
});

test("writes that wait behind a hang fail with it", async () => {
  const impatient = repository.open({ timeoutMs: 150, clock: () => now });
  github.inject(() => "hang");
  await Promise.allSettled([save(impatient), save(impatient), save(impatient)]);
  expect(github.requests.length).toBeLessThanOrEqual(1);
});

test("a read is repeated once, but a write whose reply was lost is not", async () => {
  github.inject(
    firstFew(
      1,
      () => true,
      () => status(502),
    ),
  );
  expect(await textOf(store, "pages/a.md")).toBe("one");
  github.inject(firstFew(1, isWrite, () => "lose-reply"));
  await expect(save()).rejects.toThrow(StoreUnavailable);
  expect(await save()).toEqual({ status: "stale" });
  expect(await store.history({ limit: 10 })).toHaveLength(2);
});

test("a repository or branch that is not there does not pass for an empty one", async () => {
  const missing = repository.open({ repo: "hedge/missing" });
  await expect(missing.read("pages/a.md")).rejects.toThrow(/HEDGEROW_GITHUB_REPO/);
  await expect(missing.head()).rejects.toThrow(/HEDGEROW_GITHUB_REPO/);
  await expect(repository.open({ branch: "typo" }).head()).rejects.toThrow(
    /HEDGEROW_GITHUB_BRANCH/,
  );
});

test("a named branch is read and written, and the default one left alone", async () => {
  const sha = await store.head();
  await github.api("POST", `${repository.path}/git/refs`, { ref: "refs/heads/wiki/live", sha });
  const live = repository.open({ branch: "wiki/live" });
  await save(live);
  await commitTo(live, [write("b.md", "b"), write("c.md", "c")]);
  expect(await textOf(live, "pages/a.md")).toBe("two");
  expect(await live.history({ limit: 10 })).toHaveLength(3);
  expect(await store.head()).toBe(sha);
});

test("a truncated listing is completed folder by folder", async () => {
  const { revision } = await commitTo(store, manyPages);
  const truncated = () => Response.json({ tree: [], truncated: true });
  github.inject(firstFew(2, ({ path }) => path.includes("recursive"), truncated));
  expect(await store.list(revision)).toHaveLength(31);
});

test("history goes on past GitHub's page of 100", async () => {
  for (let n = 0; n < 104; n += 1)
    await commitTo(store, [write("n", `${n + 1}`, n ? `${n}` : null)]);
  expect(await store.history({ limit: 200 })).toHaveLength(105);
});

test("readAll downloads one archive, not a blob for each file", async () => {
  await commitTo(store, manyPages);
  expect(await readAll()).toHaveLength(31);
  expect(github.requests.filter(({ path }) => path.includes("/git/blobs/"))).toEqual([]);
});

test.each([
  ["missing", () => status(404)],
  ["damaged", () => new Response("not gzip")],
])("readAll falls back to blobs when the archive is %s", async (_, fault) => {
  vi.spyOn(console, "error").mockImplementationOnce(() => undefined);
  await commitTo(store, manyPages);
  github.inject(({ path }) => (path.includes("/tarball/") ? fault() : undefined));
  expect(await readAll()).toHaveLength(31);
});
