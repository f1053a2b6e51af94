/** A month on the three free plans, worked out from counted requests and commands. */
import { CREDITS, FREE } from "../../src/moderation/usage/prices.ts";
import { countUnits, PAGES } from "./cost/counts.ts";

const DAYS = 30;
const DEPLOYS = 2;
/** Assumed, as nothing was run live. Every request of a function is taken to wait for the one before. */
const SECONDS = { invocation: 0.25, redisRequest: 0.01, githubRequest: 0.3, githubWrite: 1 };
const PEAK_HOUR = 10;

const IDLE = { upkeep: DAYS * 24 * 4, daily: DAYS, health: DAYS * 24 * 4 };

/** How often each unit comes with this many article views. */
const reading = (views) => ({
  view: views,
  assets: views * 0.5,
  search: views * 0.03,
  history: views * 0.01,
  // Articles carry their own styles, so a new visitor first needs the style sheet on these pages.
  styles: views * 0.02,
  missing: views * 0.01,
});

/** The CDN is taken to drop every page daily, although it may keep a copy for a month. */
const month = (views, edits) => ({ ...IDLE, ...reading(views), render: PAGES * DAYS, edit: edits });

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
    compute: seconds * CREDITS.second,
  };
  return {
    ...credits,
    credits: credits.requests + credits.bandwidth + credits.compute,
    redisCommands: total("redisCommands"),
    githubRequestsAnHour: (total("githubRequests") / (DAYS * 24)) * PEAK_HOUR,
    githubWritesAnHour: (total("githubWrites") / (DAYS * 24)) * PEAK_HOUR,
  };
}

function monthlyBill(units, views, edits) {
  const used = bill(units, month(views, edits));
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
const months = {
  // Nobody deploys, and a crawler reads each page once.
  idle: bill(units, { ...IDLE, view: PAGES, render: PAGES }),
  "100,000 views, 1,000 edits": monthlyBill(units, 100_000, 1000),
  "500,000 views, 1,000 edits": monthlyBill(units, 500_000, 1000),
  "5,000,000 views, 10,000 edits": monthlyBill(units, 5_000_000, 10_000),
};
print(
  `A month, with ${DEPLOYS} deploys and GitHub's busiest hour at ${PEAK_HOUR} times the mean:`,
  { ...months, free: FREE },
);

const [unread, busy] = [monthlyBill(units, 0, 1000), months["500,000 views, 1,000 edits"]];
for (const [limit, allowed] of Object.entries(FREE)) {
  const percent = (used) => `${((100 * used[limit]) / allowed).toFixed(1)}%`;
  const views = (500_000 * (allowed - unread[limit])) / (busy[limit] - unread[limit]);
  console.log(
    `${limit}: ${percent(months.idle)} when idle (target: 5% at most), ${percent(busy)} at 500,000 views (target: under 100%), met at ${Number.isFinite(views) ? Math.round(views) : "no number of"} views`,
  );
}

const costOf = (times, per) => {
  const { credits, redisCommands, githubRequestsAnHour } = bill(units, times);
  const githubRequests = (githubRequestsAnHour / PEAK_HOUR) * DAYS * 24;
  const parts = Object.entries({ credits, redisCommands, githubRequests });
  return Object.fromEntries(parts.map(([key, all]) => [key, Number((all / per).toPrecision(2))]));
};
console.log("For the Overview's estimate, in src/moderation/usage/prices.ts:");
console.table({
  allowed: costOf({ ...reading(500_000), render: PAGES * DAYS }, 525_000),
  stopped: costOf({ refusal: 1 }, 1),
  edit: costOf({ edit: 1 }, 1),
  idleHour: costOf(IDLE, DAYS * 24),
});

print("100,000 requests of a crawler, at ten a second:", {
  "refused at the edge": bill(units, { refusal: 100_000 }),
  "for cached articles": bill(units, { view: 100_000 }),
  "for titles that do not exist": bill(units, { missing: 100_000 }),
});
