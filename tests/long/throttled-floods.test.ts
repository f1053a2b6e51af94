import { afterAll, expect, test } from "vitest";
import { postForm } from "../support/accounts.ts";
import { CHROME_INSIDE } from "../support/clients.ts";
import { startWiki } from "../support/wiki.ts";

const wiki = await startWiki();
afterAll(() => wiki.stop());

const json = { text: "Hedges shelter birds through the winter.", baseRevision: null };
// Sixty cold saves can keep a busy machine past Redis's time-out, and would get 503 rather than 429.
await wiki.fetch("/api/pages/Warm", { method: "PUT", json, ip: "203.0.113.1" });
await wiki.idle();

async function flood(name, sender) {
  const replies = await Promise.all(
    Array.from({ length: 60 }, (_, n) =>
      wiki.fetch(`/api/pages/${name}-${n}`, { method: "PUT", json, ...sender(n) }),
    ),
  );
  expect(replies.map(({ status }) => status).filter((status) => status >= 500)).toEqual([]);
  return replies.filter(({ status }) => status === 429);
}

test("of 60 parallel saves from one address 8 pass, whatever they claim to be forwarded for", async () => {
  const headers = (claimed) => ({
    "x-forwarded-for": claimed,
    "x-real-ip": claimed,
    "x-nf-client-connection-ip": claimed,
    "cf-connecting-ip": claimed,
    forwarded: `for=${claimed}`,
  });
  const refused = await flood("One", (n) => ({ ip: "192.0.2.1", headers: headers(`10.${n}.0.1`) }));
  expect(refused).toHaveLength(60 - 8);
  const { error } = await refused[0].json();
  expect(error.code).toBe("rate-limited");
  expect(refused[0].headers.get("retry-after")).toBe(String(error.retryAfter));
});

test("rotating through an IPv6 /64 stops at the subnet's limit", async () => {
  expect(await flood("Many", (n) => ({ ip: `2001:db8::${n + 1}` }))).toHaveLength(60 - 20);
});

test("a throttled form says how long to wait and gives the text back", async () => {
  const ip = "198.51.100.1";
  await flood("Form", () => ({ ip }));
  const text = "Blackthorn flowers before it leafs.";
  const reply = await postForm(wiki, "/edit/Blackthorn", { text }, { ip, headers: CHROME_INSIDE });
  expect(reply.status).toBe(429);
  const page = await reply.text();
  expect(page).toContain(`Try again in ${reply.headers.get("retry-after")} second`);
  expect(page).toContain(text);
});
