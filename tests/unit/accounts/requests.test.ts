import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fieldOf, fieldsCovering } from "../../../src/accounts/block-target.ts";
import { setCookies } from "../../../src/accounts/cookies.ts";
import { refuseCrossSite } from "../../../src/accounts/cross-site.ts";
import { returnAddress } from "../../../src/accounts/return-address.ts";
import { readSession, sessionCookies } from "../../../src/accounts/session.ts";
import { signToken } from "../../../src/accounts/signed-token.ts";
import { inRange } from "../../../src/core/address.ts";
import { DAY } from "../../../src/core/clock.ts";

describe("a session cookie", async () => {
  const session = { name: "Zoë O'Neill", stamp: "abc" };
  const cookies = await sessionCookies(session, "secret", 0);
  const header = cookies.map(({ name, value }) => `${name}=${value}`).join("; ");

  test("reads back for thirty days, under its own secret only", async () => {
    expect(await readSession(`other=1; ${header}`, "secret", 29 * DAY)).toEqual(session);
    expect(await readSession(header, "secret", 30 * DAY)).toBeNull();
    expect(await readSession(header, "another", 0)).toBeNull();
  });

  test("is void with any one character changed", async () => {
    const { name, value } = cookies[0];
    for (let at = 0; at < value.length; at++) {
      const altered = value.slice(0, at) + (value[at] === "1" ? "2" : "1") + value.slice(at + 1);
      expect(await readSession(`${name}=${altered}`, "secret", 0)).toBeNull();
    }
  });

  test("cannot be made from a token for another purpose", async () => {
    const token = await signToken("secret", "reset", session, DAY);
    expect(await readSession(`${cookies[0].name}=${token}`, "secret", 0)).toBeNull();
  });

  test("is hidden from scripts, unlike its hint, and Secure on HTTPS", () => {
    const headers = new Headers();
    setCookies(headers, new URL("https://wiki.example"), cookies);
    const [secret, hint] = headers.getSetCookie();
    expect(secret).toMatch(/SameSite=Lax; HttpOnly; Secure$/);
    expect(hint).toMatch(/^hedgerow_user=Zo%C3%AB.*SameSite=Lax; Secure$/);
  });
});

test.each([
  [{}, true],
  [{ origin: "https://wiki.example" }, true],
  [{ referer: "https://wiki.example/edit/Home" }, true],
  [{ origin: "null", "sec-fetch-site": "same-origin" }, true],
  [{ origin: "null" }, false],
  [{ origin: "https://other.example" }, false],
  [{ origin: "https://wiki.example:8443" }, false],
  [{ referer: "https://wiki.example.other.example/" }, false],
  [{ "sec-fetch-site": "same-site" }, false],
  [{ "sec-fetch-site": "cross-site" }, false],
])("a write with headers %j is accepted: %s", (headers, accepted) => {
  const send = (method) =>
    refuseCrossSite(new Request("https://wiki.example/x", { method, headers }));
  expect(send("POST") === null).toBe(accepted);
  expect(send("GET")).toBeNull();
});

test("a return address keeps a path of the wiki, and skips the account pages", () => {
  expect(returnAddress("/edit/München?a=1#top")).toBe("/edit/M%C3%BCnchen?a=1#top");
  expect([null, "/logout", "/login?next=/x", "wiki/Home"].map((to) => returnAddress(to))).toEqual(
    Array(4).fill("/"),
  );
});

test("a return address never leaves the site", () => {
  const parts = ["/", "\\", ".", "..", "\t", "\n", "%2f", "@", "https:", "other.example", "?", "é"];
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...parts) }), (wanted) => {
      const to = returnAddress(`/${wanted}`);
      expect(new URL(to, "https://wiki.example").origin).toBe("https://wiki.example");
      expect(to).toMatch(/^[!-~]+$/);
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test("a range's block is found for exactly the addresses inside it", () => {
  const v4 = fc.tuple(fc.ipV4(), fc.ipV4(), fc.integer({ min: 8, max: 32 }));
  const nearby = fc.nat(0xffff).map((n) => `2001:db8::${n.toString(16)}`);
  const v6 = fc.tuple(nearby, nearby, fc.integer({ min: 100, max: 128 }));
  fc.assert(
    fc.property(fc.oneof(v4, v6), ([base, other, bits]) => {
      const range = `${base}/${bits}`;
      expect(fieldsCovering(base)).toContain(fieldOf(range));
      expect(fieldsCovering(other).includes(fieldOf(range))).toBe(inRange(other, range));
    }),
    { seed: 1, numRuns: 300 },
  );
  expect(fieldOf("::ffff:192.0.2.9/120")).toBe(fieldOf("192.0.2.0/24"));
});
