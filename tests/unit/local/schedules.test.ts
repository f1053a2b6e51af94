import { afterEach, expect, test, vi } from "vitest";
import { createSchedules } from "../../../netlify/local/schedules.ts";

afterEach(() => vi.useRealTimers());

test("a function runs at the times its schedule names, and once for all that a sleep missed", async () => {
  vi.useFakeTimers({ now: Date.parse("2030-01-01T00:07:00Z") });
  const runs = [];
  const invoke = async () => runs.push(new Date().toISOString().slice(11, 16));
  const functions = [
    { name: "timed", schedule: "*/15 * * * *", invoke },
    { name: "api", invoke },
  ];
  const stop = createSchedules(functions, "http://wiki.test").keepTime();
  await vi.advanceTimersByTimeAsync(30 * 60_000);
  vi.setSystemTime(Date.parse("2030-01-01T09:01:00Z"));
  await vi.advanceTimersByTimeAsync(60_000);
  stop();
  await vi.advanceTimersByTimeAsync(60 * 60_000);
  expect(runs).toEqual(["00:15", "00:30", "09:01"]);
});
