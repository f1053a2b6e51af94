import { gzipSync } from "node:zlib";
import { afterAll, afterEach, expect, test } from "vitest";
import { lightFetch } from "../../../src/storage/light-fetch.ts";
import { startFaultProxy } from "../../support/fault-proxy.ts";

const service = await startFaultProxy(async ({ method, path, headers, body }) => {
  if (path === "/moved") return new Response(null, { status: 307, headers: { location: "/" } });
  if (path === "/empty") return new Response(null, { status: 204 });
  const echo = JSON.stringify([method, headers.authorization, String(body)]);
  if (path === "/packed")
    return new Response(gzipSync(echo), { headers: { "content-encoding": "gzip", etag: "a" } });
  return new Response(echo, { status: path === "/missing" ? 404 : 200, headers: { etag: "b" } });
});
afterEach(() => service.inject(null));
afterAll(() => service.close());

test.each(["/", "/moved", "/empty", "/packed", "/missing"])(
  "%s answers as fetch does",
  async (path) => {
    for (const method of ["GET", "PUT", "DELETE"]) {
      const body = method === "GET" ? undefined : "Haie d’aubépine 🌿";
      const seenBy = async (client) => {
        const reply = await client(service.url + path, {
          method,
          body,
          headers: { Authorization: "t" },
        });
        return [reply.status, reply.headers.get("etag"), await reply.text()];
      };
      expect(await seenBy(lightFetch)).toEqual(await seenBy(fetch));
    }
  },
);

test("a dropped connection fails with its cause, and the request is not sent again", async () => {
  service.requests.length = 0;
  service.inject(() => "lose-reply");
  await expect(lightFetch(service.url, { method: "POST", body: "1" })).rejects.toMatchObject({
    name: "TypeError",
    cause: { code: "ECONNRESET" },
  });
  expect(service.requests).toHaveLength(1);
});

test("a service that never answers fails with the signal's reason", async () => {
  service.inject(() => "hang");
  const asked = lightFetch(service.url, { signal: AbortSignal.timeout(20) });
  await expect(asked).rejects.toMatchObject({ name: "TimeoutError" });
});
