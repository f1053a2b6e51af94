import { Redis } from "@upstash/redis";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import { createThrottle } from "../../../src/defences/throttle/index.ts";
import { startRedis } from "../../support/redis.ts";

const server = await startRedis();
afterAll(() => server.close());
afterEach(() => vi.useRealTimers());

// A client with its defaults parses replies, which the wiki's own does not.
const redis = new Redis({ url: server.url, token: server.token });
const throttleOf = (limits) => createThrottle({ redis, limits, prefix: crypto.randomUUID() });
const ADA = { address: "192.0.2.1" };

test("a refusal is a value with a retry time, and other actions and callers go on", async () => {
  const throttle = throttleOf({ comment: { ip: [1, 60], user: [5, 60] }, vote: { ip: [1, 60] } });
  expect((await throttle.limit("comment", ADA)).allowed).toBe(true);
  const refused = await throttle.limit("comment", ADA);
  expect(refused).toMatchObject({ allowed: false, message: expect.stringContaining("comment") });
  expect(refused.retryAfter).toBeGreaterThan(0);
  expect(refused.retryAfter).toBeLessThanOrEqual(60);
  const others = await Promise.all([
    throttle.limit("vote", ADA),
    throttle.limit("comment", { address: "192.0.2.2" }),
    throttle.limit("comment", { ...ADA, user: "Ada" }),
  ]);
  expect(others.map(({ allowed }) => allowed)).toEqual([true, true, true]);
});

test("the shared limit counts an id once, takes an action back once, and starts each window afresh", async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  const throttle = throttleOf({ comment: { anon: [20, 60] } });
  const caller = { ...ADA, pseudonym: "123" };
  await throttle.limit("comment", caller, { id: "first" });
  await (await throttle.limit("comment", caller, { id: "first" })).giveBack();
  const second = await throttle.limit("comment", caller);
  await second.giveBack();
  await second.giveBack();
  const once = {
    limit: 20,
    taken: 1,
    refusing: false,
    visitors: [{ ...ADA, name: "123", taken: 1 }],
  };
  expect(await throttle.usage("comment")).toEqual(once);

  for (let n = 0; n < 6; n++) await throttle.limit("comment", caller);
  expect(await throttle.usage("comment")).toMatchObject({ taken: 5, refusing: true });
  vi.setSystemTime(Date.now() + 60_000);
  expect((await throttle.limit("comment", caller)).allowed).toBe(true);
  expect(await throttle.usage("comment")).toEqual(once);
});

test("a mistake in the options or a call is an error that names it", async () => {
  expect(() => createThrottle({ limits: {} })).toThrow("@upstash/redis");
  expect(() => createThrottle({ redis })).toThrow("limits by action");
  expect(() => throttleOf({ comment: { IP: [1, 60] } })).toThrow("limits.comment.IP");
  expect(() => throttleOf({ comment: { ip: "1/60" } })).toThrow("[count, seconds]");
  const throttle = throttleOf({ comment: {} });
  await expect(throttle.limit("coment", ADA)).rejects.toThrow('"coment"');
  await expect(throttle.limit("comment", ADA.address)).rejects.toThrow("needs an address");
});
