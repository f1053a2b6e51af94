import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { expect, onTestFinished, test, vi } from "vitest";
import { astroSite } from "../support/astro-site.ts";
import { startRedis } from "../support/redis.ts";

const DEFENCES = ["gate", "links", "throttle", "vandal"];

test.each(DEFENCES)("hedgerow/%s loads no Astro, no wiki and no other defence", async (name) => {
  const { metafile } = await build({
    entryPoints: [`hedgerow/${name}`],
    bundle: true,
    platform: "node",
    metafile: true,
    write: false,
  });
  const own = new RegExp(`^\\.build/lib/(defences/${name}|core|settings)/`);
  const isForeign = (file) =>
    file.startsWith(".build/") ? !own.test(file) : /node_modules\/(@?astro|markdown-it)/.test(file);
  const loaded = Object.keys(metafile.inputs);
  expect(loaded.filter((file) => own.test(file))).not.toEqual([]);
  expect(loaded.filter(isForeign)).toEqual([]);
});

test("the function in the docs guards a comment form, in under 30 lines", async () => {
  const [, source] = /```js\n([^]*?)\n```/.exec(readFileSync("docs/library.md", "utf8"));
  expect(source.split("\n").length).toBeLessThan(30);
  const site = astroSite({ "comment.mjs": source });
  const redis = await startRedis();
  onTestFinished(() => (site.remove(), redis.close()));
  vi.stubEnv("UPSTASH_REDIS_REST_URL", redis.url);
  vi.stubEnv("UPSTASH_REDIS_REST_TOKEN", redis.token);
  const { default: handler } = await import(pathToFileURL(join(site.root, "comment.mjs")).href);
  const post = async (comment, ip = "192.0.2.1") => {
    const body = new URLSearchParams({ comment });
    const request = new Request("http://127.0.0.1/comment", { method: "POST", body });
    return (await handler(request, { ip })).status;
  };

  const kind =
    "The second step only worked for me after I restarted the service, so that may be worth a note.";
  expect(await post(kind)).toBe(200);
  expect(await post("See https://www.pills.example/buy")).toBe(422);
  expect(
    await post("BUY CHEAP VIAGRA!!! [online casino](http://win.example/) call 1-800-555-0150"),
  ).toBe(202);
  expect(await post("")).toBe(400);
  expect([await post(kind), await post(kind)]).toEqual([200, 429]);
  expect(await post(kind, "198.51.100.1")).toBe(200);
  const stored = redis.database().redis;
  expect([await stored.llen("comments"), await stored.llen("comments:held")]).toEqual([3, 1]);
});
