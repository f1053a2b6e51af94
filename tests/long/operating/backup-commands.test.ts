import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { PASSWORD, postForm } from "../../support/accounts.ts";
import { BLOCKED_ADDRESS, hedgerow, LIVED_IN, liveIn } from "../../support/operator.ts";
import { startRedis } from "../../support/redis.ts";
import { scratchFolders } from "../../support/scratch.ts";
import { startWiki } from "../../support/wiki.ts";

const folder = scratchFolders()();
const wiki = await startWiki(LIVED_IN);
afterAll(wiki.stop);
const { token, held } = await liveIn(wiki);
const taken = await hedgerow(folder, ["backup", "wiki.json", "--data", wiki.data]);
const file = join(folder, "wiki.json");

const namesIn = (name) =>
  JSON.parse(readFileSync(join(folder, name), "utf8")).keys.map((key) => key.name);
const editAs = (on, init) =>
  on.fetch("/api/pages/New", {
    method: "PUT",
    json: { text: "A new page.", baseRevision: null },
    ...init,
  });

test("a backup of a running wiki is private, and holds no cache or admin token", () => {
  expect(taken).toMatchObject({ code: 0, stderr: "" });
  expect(statSync(file).mode & 0o077).toBe(0);
  expect(namesIn("wiki.json").filter((name) => /^(cache|limit)/.test(name))).toEqual([]);
  expect(readFileSync(file, "utf8")).not.toContain(wiki.adminToken);
});

test("a clone and a backup make the same wiki in a new folder", async () => {
  const data = join(folder, "moved");
  wiki.git("clone", "-q", ".", join(data, "content"));
  const restored = await hedgerow(folder, ["restore", "wiki.json", "--data", data]);
  expect(restored).toMatchObject({ code: 0, stdout: expect.stringContaining(`wiki in ${data}`) });
  expect(await hedgerow(folder, ["doctor", "--data", data])).toMatchObject({
    code: 0,
    stderr: "",
    stdout: expect.not.stringContaining('"fault"'),
  });
  const moved = await startWiki({ data });
  onTestFinished(moved.stop);
  expect((await postForm(moved, "/login", { name: "Hazel", password: PASSWORD })).status).toBe(303);
  expect((await (await editAs(moved, { ip: BLOCKED_ADDRESS })).json()).error.code).toBe("blocked");
  expect((await editAs(moved, { headers: { authorization: `Bearer ${token}` } })).status).toBe(200);
  await moved.fetch("/api/admin/approve", { method: "POST", admin: true, json: { id: held } });
  expect(moved.git("show", "HEAD:pages/Hawthorn.md")).toBe("Hawthorn flowers in May. 山楂");
});

test("a restore into a running wiki undoes later changes, but keeps edits that wait", async () => {
  const json = { target: "203.0.113.9", reason: "Later" };
  await wiki.fetch("/api/admin/blocks", { method: "POST", admin: true, json });
  const later = await (await editAs(wiki, { ip: "192.0.2.99" })).json();
  expect((await hedgerow(folder, ["restore", "wiki.json", "--data", wiki.data])).code).toBe(0);
  expect(await (await wiki.fetch("/api/admin/blocks", { admin: true })).text()).not.toContain(
    "Later",
  );
  for (const id of [held, later.id]) {
    expect((await (await wiki.fetch(`/api/edits/${id}`)).json()).state).toBe("held");
  }
});

test("a deployed wiki is named by the environment, and told when its secret differs", async () => {
  const redis = await startRedis();
  onTestFinished(() => redis.close());
  const variables = {
    UPSTASH_REDIS_REST_URL: redis.url,
    UPSTASH_REDIS_REST_TOKEN: redis.token,
    HEDGEROW_SECRET: "the deployed wiki's own secret",
  };
  expect((await hedgerow(folder, ["restore", "wiki.json"], variables)).stderr).toContain(
    "HEDGEROW_SECRET",
  );
  await hedgerow(folder, ["backup", "deployed.json"], variables);
  expect(namesIn("deployed.json")).toEqual(namesIn("wiki.json"));
  expect(readFileSync(join(folder, "deployed.json"), "utf8")).not.toContain(
    variables.HEDGEROW_SECRET,
  );

  const before = readFileSync(file, "utf8");
  const refused = await hedgerow(folder, ["backup", "wiki.json"], {
    ...variables,
    UPSTASH_REDIS_REST_TOKEN: "wrong",
  });
  expect(refused).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^hedgerow: cannot use Redis.*\n$/),
  });
  expect(readFileSync(file, "utf8")).toBe(before);
});

test("wrong usage and a bad file exit 2 with one line, and make nothing", async () => {
  writeFileSync(join(folder, "cut.json"), readFileSync(file).subarray(0, 900));
  const before = readdirSync(folder);
  for (const [args, words] of [
    [["restore", "cut.json", "--data", "new"], "cut short"],
    [["restore", "absent.json", "--data", "new"], "cannot read"],
    [["backup", "out.json", "--data", "new"], "no wiki"],
    [["backup", "absent/out.json", "--data", wiki.data], "cannot write"],
    [["backup"], "usage"],
  ]) {
    const { code, stderr } = await hedgerow(folder, args);
    expect([code, stderr.trimEnd().split("\n")]).toEqual([2, [expect.stringContaining(words)]]);
  }
  expect(readdirSync(folder)).toEqual(before);
});

test("doctor passes a running local wiki, and names the variables that are missing elsewhere", async () => {
  const local = await hedgerow(folder, ["doctor", "--data", wiki.data]);
  expect(local).toMatchObject({ code: 0, stderr: "" });
  expect(local.stdout).not.toMatch(/^(warning|failed)/m);
  const { code, stdout } = await hedgerow(folder, ["doctor"], { HEDGEROW_GITHUB_TOKEN: "a-token" });
  expect(code).toBe(1);
  expect(stdout).toMatch(/^failed.*UPSTASH_REDIS_REST_URL/m);
  expect(stdout).not.toContain("a-token");
});
