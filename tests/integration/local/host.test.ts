import { once } from "node:events";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { afterAll, describe, expect, test } from "vitest";
import { buildProbeSite } from "../../support/probe-site/build.ts";
import { scratchFolders } from "../../support/scratch.ts";
import { startWiki } from "../../support/wiki.ts";

const site = await buildProbeSite(scratchFolders()());
const host = await startWiki({ site });
afterAll(() => host.stop());

const replyingWith = (headers) => `headers=${encodeURIComponent(JSON.stringify(headers))}`;
const probe = async (path, init?) => (await host.fetch(path, init)).json();

/** Unlike `fetch`, this adds no header and leaves the path as written. */
async function bare(path, headers = {}) {
  const [reply] = await once(request(host.url, { path, headers }).end(), "response");
  return { status: reply.statusCode, headers: reply.headers, body: await text(reply) };
}

describe("the edge function", () => {
  test("runs in Deno and sees the visitor's address and URL", async () => {
    const response = await host.fetch("/probe/a%2541?q=%26", { ip: "2001:db8::7" });
    const seen = { ip: "2001:db8::7", url: `${host.url}/probe/a%2541?q=%26` };
    expect(JSON.parse(response.headers.get("x-edge-saw"))).toMatchObject({
      ...seen,
      runtime: expect.stringMatching(/^Deno/),
    });
    expect(await response.json()).toMatchObject(seen);
  });

  test("and the function see no header that the visitor did not send", async () => {
    const { headers, body } = await bare("/probe/");
    expect(JSON.parse(headers["x-edge-saw"]).encoding).toBeNull();
    const names = Object.keys(JSON.parse(body).headers);
    expect(names.filter((name) => !name.startsWith("x-nf-"))).toEqual(["host"]);
  });

  test("is not steered by the platform's headers from a visitor", async () => {
    const headers = { "x-nf-client-connection-ip": "192.0.2.9", "x-nf-edge-functions": "" };
    const response = await host.fetch("/probe/", { headers });
    expect(response.headers.get("x-nf-edge-functions")).toBe("watch");
    expect((await response.json()).ip).toBe("127.0.0.1");
  });

  test("runs only on its own paths", async () => {
    expect((await host.fetch("/open/?edge-refuse")).status).toBe(200);
    expect((await host.fetch("/probe/?edge-refuse")).status).toBe(418);
  });

  test("can refuse a large body without reading it", async () => {
    const body = Buffer.alloc(5_000_000);
    for (let count = 0; count < 5; count++) {
      expect((await host.fetch("/probe/?edge-refuse", { method: "PUT", body })).status).toBe(418);
    }
  });

  test("can let a request go on by returning nothing", async () => {
    expect((await probe("/probe/?edge-pass", { ip: "192.0.2.1" })).ip).toBe("192.0.2.1");
    expect((await probe("/probe/?edge-pass", { method: "POST", body: "abc" })).bodyBytes).toBe(3);
  });

  test("is bypassed when it throws, and the log says so", async () => {
    expect((await host.fetch("/probe/?edge-throw")).status).toBe(200);
    await expect.poll(host.output).toContain('"during":"edge function watch"');
  });

  test("is reported and started again when Deno dies", async () => {
    process.kill((await host.stats()).edge.pid, "SIGKILL");
    await expect.poll(host.output).toContain("Deno ended (SIGKILL)");
    expect((await host.fetch("/probe/?edge-refuse")).status).toBe(418);
  });
});

describe("functions", () => {
  test("come before static files, which come before the catch-all", async () => {
    const file = await host.fetch("/note.txt");
    expect(await file.text()).toBe("A static file.\n");
    expect(file.headers.get("content-type")).toBe("text/plain; charset=utf-8");
    expect(file.headers.get("x-static")).toBe("yes");
    for (const path of ["/probe/excluded", "/../build.ts", "/..%2fbuild.ts", "//note.txt"]) {
      expect((await bare(path)).body).toBe("the catch-all");
    }
  });

  test("can set several cookies", async () => {
    const query = replyingWith([
      ["set-cookie", "a=1"],
      ["set-cookie", "b=2"],
    ]);
    expect((await host.fetch(`/probe/?${query}`)).headers.getSetCookie()).toEqual(["a=1", "b=2"]);
  });

  test("finish the work they pass to waitUntil", async () => {
    expect((await probe("/probe/?later")).afterReplies).toBe(0);
    await host.idle();
    expect((await probe("/probe/")).afterReplies).toBe(1);
  });

  test("give 502 when they throw, with the reason in the log only", async () => {
    const response = await host.fetch("/probe/?throw");
    expect(response.status).toBe(502);
    expect(await response.text()).not.toContain("threw");
    await expect.poll(host.output).toContain("the probe threw");
  });

  test("with a schedule run at the start and have no URL", async () => {
    expect((await host.stats()).functions.timed).toBeGreaterThan(0);
    expect((await bare("/.netlify/functions/timed")).body).toBe("the catch-all");
  });

  test("get a body of 6 MiB, and one byte more is refused in the API's form", async () => {
    const put = (size) => host.fetch("/probe/", { method: "PUT", body: Buffer.alloc(size) });
    expect((await (await put(6 * 2 ** 20)).json()).bodyBytes).toBe(6 * 2 ** 20);
    const refused = await put(6 * 2 ** 20 + 1);
    expect([refused.status, (await refused.json()).error.code]).toEqual([413, "too-large"]);
  });

  test("get a long URL", async () => {
    const path = `/probe/?${"a".repeat(25_000)}`;
    expect(JSON.parse((await bare(`${path}&edge-pass`)).body).url).toContain(path);
  });
});

test("the cache lies behind the edge function, and a purge reaches it", async () => {
  const path = `/probe/cached?${replyingWith({ "cdn-cache-control": "max-age=60", "netlify-cache-tag": "t" })}`;
  const first = await probe(path);
  const second = await host.fetch(path, { ip: "192.0.2.2" });
  expect(JSON.parse(second.headers.get("x-edge-saw")).ip).toBe("192.0.2.2");
  expect((await second.json()).unique).toBe(first.unique);
  const body = JSON.stringify({ tags: ["t"] });
  const purgeUrl = host.variables.HEDGEROW_PURGE_URL;
  expect((await fetch(new URL("/", purgeUrl), { method: "POST", body })).status).toBe(404);
  expect((await fetch(purgeUrl, { method: "POST", body })).status).toBe(202);
  expect((await probe(path)).unique).not.toBe(first.unique);
});

test("a malformed address or host is a clear 400", async () => {
  const badAddress = await bare("/probe/", { "x-local-client-ip": "nobody" });
  expect([badAddress.status, badAddress.body]).toEqual([
    400,
    expect.stringContaining("x-local-client-ip"),
  ]);
  expect((await bare("/probe/", { host: "a/b" })).status).toBe(400);
});

test("a request that is under way when the host is stopped gets its reply", async () => {
  const stopping = await startWiki({ site });
  const reply = stopping.fetch("/probe/?slow");
  await expect.poll(async () => (await stopping.stats()).functions.probe).toBe(1);
  await stopping.stop();
  expect((await (await reply).json()).ip).toBe("127.0.0.1");
});
