/** A month on the three free plans, worked out from counted requests and commands. */
import { countUnits, PAGES } from "./cost/counts.ts";

const DAYS = 30;
const FREE = {
  credits: 300,
  redisCommands: 500_000,
  githubRequestsAnHour: 5000,
  githubWritesAnHour: 500,
};
const CREDITS = { deploy: 15, request: 2 / 10_000, byte: 20 / 1e9, computeSecond: 10 / 3600 };
const DEPLOYS = 2;
/** Assumed, as nothing was run live. Every request of a function is taken to wait for the one before. */
const SECONDS = { invocation: 0.25, redisRequest: 0.01, githubRequest: 0.3, githubWrite: 1 };
const PEAK_HOUR = 10;

/** How often each unit comes in a month of 100,000 views and 1,000 edits, times `scale`. */
const month = (scale) => ({
  view: 100_000 * scale,
  assets: 50_000 * scale,
  // The CDN keeps a copy for a day, and every page is read every day.
  render: PAGES * DAYS,
  search: 3000 * scale,
  history: 1000 * scale,
  missing: 1000 * scale,
  edit: 1000 * scale,
  upkeep: DAYS * 24 * 12,
  health: DAYS * 24 * 4,
});

function bill(units, times) {
  const total = (key) =>
    Object.entries(times).reduce((sum, [unit, n]) => sum + n * units[unit][key], 0);
  const seconds =
    total("invocations") * SECONDS.invocation +
    total("redisRequests") * SECONDS.redisRequest +
    total("githubRequests") * SECONDS.githubRequest +
    total("githubWrites") * SECONDS.githubWrite;
  const credits = {
    requests: total("requests") * CREDITS.request,
    bandwidth: total("bytes") * CREDITS.byte,
    compute: seconds * CREDITS.computeSecond,
  };
  return {
    ...credits,
    credits: credits.requests + credits.bandwidth + credits.compute,
    redisCommands: total("redisCommands"),
    githubRequestsAnHour: (total("githubRequests") / (DAYS * 24)) * PEAK_HOUR,
    githubWritesAnHour: (total("githubWrites") / (DAYS * 24)) * PEAK_HOUR,
  };
}

function monthlyBill(units, scale) {
  const used = bill(units, month(scale));
  return { ...used, credits: used.credits + DEPLOYS * CREDITS.deploy };
}

function print(title, rows) {
  const round = (value) => Number(value.toFixed(value < 100 ? 2 : 0));
  const rounded = (row) =>
    Object.fromEntries(Object.entries(row).map(([key, value]) => [key, round(value)]));
  console.log(title);
  console.table(
    Object.fromEntries(Object.entries(rows).map(([name, row]) => [name, rounded(row)])),
  );
}

const log = console.log;
// The gate logs its refusals.
console.log = () => undefined;
const units = await countUnits();
console.log = log;

print("Counted for one of each:", units);
const months = Object.fromEntries(
  [1, 10, 100].map((scale) => [`${scale}x`, monthlyBill(units, scale)]),
);
print(
  `A month, with ${DEPLOYS} deploys and GitHub's busiest hour at ${PEAK_HOUR} times the mean:`,
  { ...months, free: FREE },
);

const [idle, usual] = [monthlyBill(units, 0), months["1x"]];
for (const [limit, allowed] of Object.entries(FREE)) {
  const scale = (allowed - idle[limit]) / (usual[limit] - idle[limit]);
  console.log(
    `${limit}: ${Math.round((100 * usual[limit]) / allowed)}% used (target: under 100%), met at ${scale.toFixed(1)}x`,
  );
}

print("100,000 requests of a crawler, at ten a second:", {
  "refused at the edge": bill(units, { refusal: 100_000 }),
  "for cached articles": bill(units, { view: 100_000 }),
  "for titles that do not exist": bill(units, { missing: 100_000 }),
});
