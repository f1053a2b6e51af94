import { describe, expect, test } from "vitest";
import { createCdn } from "../../../netlify/local/cdn/cdn.ts";

const HOUR = { "netlify-cdn-cache-control": "public, durable, s-maxage=3600" };

/** An origin whose body is the number of times it was asked. */
function setUp(replyHeaders, { status = 200, limitPurges = false, hold = Promise.resolve() } = {}) {
  const world = { now: 0, asked: 0 };
  const origin = async (call) => {
    const body = Buffer.from(String(++world.asked));
    await hold;
    const headers = typeof replyHeaders === "function" ? replyHeaders(call) : replyHeaders;
    return { status, headers: new Headers(headers), body };
  };
  const cdn = createCdn(origin, { clock: () => world.now, limitPurges });
  const send = (path = "/a", headers = {}, method = "GET") =>
    cdn.handle({
      method,
      url: new URL(path, "http://wiki.test"),
      headers: new Headers(headers),
      body: Buffer.alloc(0),
      ip: "192.0.2.1",
    });
  const read = async (path?, headers?, method?) => String((await send(path, headers, method)).body);
  return { world, cdn, send, read };
}

describe("what is kept", () => {
  test.each([
    [{}, false],
    [HOUR, true],
    [{ "cdn-cache-control": "max-age=60" }, true],
    [{ "cache-control": "Public, Max-Age=60" }, true],
    [{ "cache-control": "max-age=60, s-maxage=0" }, false],
    [{ "cache-control": "private, max-age=60" }, false],
    [{ "cache-control": "no-cache, max-age=60" }, false],
    [{ ...HOUR, "cache-control": "no-store" }, true],
    [{ "netlify-cdn-cache-control": "no-store", "cdn-cache-control": "max-age=60" }, false],
    [{ "cdn-cache-control": "no-store", "cache-control": "max-age=60" }, false],
    [{ ...HOUR, vary: "*" }, false],
  ])("with %j it is %s", async (headers, kept) => {
    const { read } = setUp(headers);
    await read();
    expect(await read()).toBe(kept ? "1" : "2");
  });

  test("a missing page is kept and a fault is not", async () => {
    for (const [status, second] of [
      [404, "1"],
      [503, "2"],
    ]) {
      const { read } = setUp(HOUR, { status });
      await read();
      expect(await read()).toBe(second);
    }
  });

  test("only a GET fills the cache, and a write never reads it", async () => {
    const { read } = setUp(HOUR);
    const methods = ["POST", "HEAD", "GET", "HEAD", "PUT"];
    const bodies = [];
    for (const method of methods) bodies.push(await read("/a", {}, method));
    expect(bodies).toEqual(["1", "2", "3", "3", "4"]);
  });

  test("a personal reply that asks to be kept reaches the next visitor, as it would live", async () => {
    const { send } = setUp({ ...HOUR, "set-cookie": "session=first" });
    await send();
    expect((await send("/a", { cookie: "session=second" })).headers.getSetCookie()).toEqual([
      "session=first",
    ]);
  });

  test("a copy ends with its lifetime", async () => {
    const { read, world } = setUp(HOUR);
    await read();
    world.now = 3_599_999;
    expect(await read()).toBe("1");
    world.now++;
    expect(await read()).toBe("2");
  });

  test("a stale copy is served while one request renews it", async () => {
    const { read, world } = setUp({ "cache-control": "max-age=10, stale-while-revalidate=60" });
    await read();
    world.now = 20_000;
    expect(await Promise.all([read(), read()])).toEqual(["1", "1"]);
    await expect.poll(read).toBe("2");
    expect(world.asked).toBe(2);
  });
});

describe("what a visitor sees", () => {
  test("Cache-Status tells a hit from a miss, and Netlify's own headers are gone", async () => {
    const { send } = setUp({ ...HOUR, "netlify-cache-tag": "a" });
    const [miss, hit] = [await send(), await send()];
    expect(miss.headers.get("cache-status")).toBe('"Netlify Edge"; fwd=miss; stored');
    expect(hit.headers.get("cache-status")).toBe('"Netlify Edge"; hit');
    expect([...hit.headers.keys()].filter((name) => name.startsWith("netlify"))).toEqual([]);
  });

  test("a known ETag gets 304", async () => {
    const { send } = setUp({ ...HOUR, etag: '"one"' });
    expect((await send("/a", { "if-none-match": '"zero", "one"' })).status).toBe(304);
    expect((await send("/a", { "if-none-match": '"zero"' })).status).toBe(200);
  });
});

describe("variations", () => {
  test("the whole query counts unless Netlify-Vary names a part", async () => {
    const whole = setUp(HOUR);
    expect([await whole.read("/a?x=1"), await whole.read("/a?x=2")]).toEqual(["1", "2"]);
    const { read } = setUp({ ...HOUR, "netlify-vary": "query=q|page" });
    expect(await read("/a?q=x&page=1")).toBe("1");
    expect(await read("/a?utm=9&page=1&q=x")).toBe("1");
    expect(await read("/a?q=x&page=2")).toBe("2");
  });

  test("named cookies and headers count, and others do not", async () => {
    const { read } = setUp({ ...HOUR, "netlify-vary": "cookie=theme,header=X-A", vary: "X-B" });
    expect(await read("/a", { cookie: "theme=dark" })).toBe("1");
    expect(await read("/a", { cookie: "other=1; theme=dark", "x-c": "1" })).toBe("1");
    expect(await read("/a", { cookie: "theme=light" })).toBe("2");
    expect(await read("/a", { cookie: "theme=dark", "x-a": "1" })).toBe("3");
    expect(await read("/a", { cookie: "theme=dark", "x-b": "1" })).toBe("4");
  });

  test("the first cached reply for a path decides, so two that disagree show up", async () => {
    const { read } = setUp(({ url }) => ({
      ...HOUR,
      "netlify-vary": url.searchParams.has("a") ? "query=a|b" : "query=a",
    }));
    await read("/a");
    expect(await read("/a?a=1&b=1")).toBe("2");
    expect(await read("/a?a=1&b=2")).toBe("2");
  });
});

describe("purges", () => {
  const byPath = ({ url }) => ({ ...HOUR, "netlify-cache-tag": `All, ${url.pathname.slice(1)}` });

  test("a tag drops the copies that carry it and no others", async () => {
    const { read, cdn } = setUp(byPath);
    const both = async () => [await read("/a"), await read("/b")];
    await both();
    cdn.purge(["a"]);
    expect(await both()).toEqual(["3", "2"]);
    cdn.purge(["aLL"]);
    expect(await both()).toEqual(["4", "5"]);
  });

  test("a reply that was under way during its purge is not kept", async () => {
    const { promise: hold, resolve } = Promise.withResolvers();
    const { read, cdn } = setUp(byPath, { hold });
    const early = read();
    cdn.purge(["a"]);
    resolve();
    expect([await early, await read(), await read()]).toEqual(["1", "2", "2"]);
  });

  test("tags past the 500th purge nothing", async () => {
    const tags = Array.from({ length: 501 }, (_, index) => `t${index}`).join();
    const { read, cdn } = setUp({ ...HOUR, "netlify-cache-tag": tags });
    await read();
    cdn.purge(["t500"]);
    expect(await read()).toBe("1");
    cdn.purge(["t499"]);
    expect(await read()).toBe("2");
  });

  test("when asked to, it refuses a third purge of a tag within five seconds", async () => {
    const { read, cdn, world } = setUp(byPath, { limitPurges: true });
    expect([cdn.purge(["a"]), cdn.purge(["a"])]).toEqual([true, true]);
    await read();
    expect([cdn.purge(["a"]), cdn.purge(["b"]), await read()]).toEqual([false, true, "1"]);
    world.now = 5000;
    expect([cdn.purge(["a"]), await read()]).toEqual([true, "2"]);
  });
});
