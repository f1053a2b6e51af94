/**
 * The built functions over the GitHub store, with the round-trip times of the real services.
 * The argument `cold` or `warm` runs only that half.
 */
import { builtSite } from "../../netlify/local/built-site.ts";
import { ensureBuilt } from "../../scripts/build.ts";
import { commitTo, write } from "../support/stores.ts";
import { buildRelease, RELEASE } from "./deployed/release.ts";
import { DELAYS, startServices } from "./deployed/services.ts";
import { titleOf } from "./save/pages.ts";

const ROUNDS = 7;
const WARM_UP = 3;
const PAGES = 50;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const articleOf = (page) => [`/wiki/${titleOf(page)}`];

async function startWarmedServices(stack, functions) {
  const services = stack.use(await startServices(functions, PAGES));
  await using upkeep = services.start("upkeep");
  await upkeep.call("/", { method: "POST" });
  await upkeep.idle();
  services.slowDown();
  return services;
}

async function warmSave(services, by, firstPage) {
  await using instance = services.start(by);
  const store = services.open();
  const [saves, writes] = [[], []];
  for (let page = firstPage; page < firstPage + WARM_UP + ROUNDS; page += 1) {
    saves.push((await instance.call(...(await services.editOf(page, by)))).ms);
    await instance.idle();
  }
  // After the saves, since a commit from outside would make the next one catch up first.
  for (let round = 0; round < WARM_UP + ROUNDS; round += 1) {
    const start = performance.now();
    await commitTo(store, [write(`notes/${by}-${round}.txt`, "A hedge.\n".repeat(450))]);
    writes.push(performance.now() - start);
  }
  await using upkeep = services.start("upkeep");
  await upkeep.call("/", { method: "POST" });
  await upkeep.idle();
  const [save, alone] = [saves, writes].map((times) => median(times.slice(WARM_UP)));
  console.log(
    `Warm save from the ${by === "api" ? "API" : "form"}: ${save.toFixed(0)} ms; the write alone: ${alone.toFixed(0)} ms; ratio ${(save / alone).toFixed(2)} (target: 1.1 at most)`,
  );
}

async function renderFromRedis(services) {
  const pages = [45, 46, 47, 48, 49];
  for (const label of ["first time", "with its text in Redis (target: 0)"]) {
    await using instance = services.start("ssr");
    await instance.call(...articleOf(1));
    await instance.idle();
    const [before, times] = [services.github.requests.length, []];
    for (const page of pages) times.push((await instance.call(...articleOf(page))).ms);
    await instance.idle();
    const requests = (services.github.requests.length - before) / pages.length;
    console.log(
      `Rendering a page, ${label}: ${requests} GitHub requests, ${median(times).toFixed(0)} ms`,
    );
  }
}

/** From the import of the function to the end of its reply. The two builds take turns. */
async function coldStarts(now, release) {
  const kinds = { article: "ssr", "save from the API": "api", "save from the form": "ssr" };
  const rows = {};
  let page = 0;
  for (const [kind, name] of Object.entries(kinds)) {
    const times = [[], []];
    for (let round = 0; round < ROUNDS; round += 1, page += 1) {
      for (const [index, services] of [now, release].entries()) {
        // Opening the form leaves the page in Redis, for the article too.
        const edit = await services.editOf(page, name);
        await using instance = services.start(name);
        const reply = await instance.call(...(kind === "article" ? articleOf(page) : edit));
        times[index].push(reply.processorMs);
        await instance.idle();
      }
    }
    const [ours, theirs] = times.map(median);
    rows[`first ${kind}`] = {
      "now (ms)": Math.round(ours),
      [`${RELEASE} (ms)`]: Math.round(theirs),
      "ratio (target: 0.5 at most)": Number((ours / theirs).toFixed(2)),
    };
  }
  console.log("Processor time of a new function instance:");
  console.table(rows);
}

await ensureBuilt();
console.log("Delays in milliseconds:", DELAYS);
await using stack = new AsyncDisposableStack();
const now = await startWarmedServices(stack, builtSite().functions);
const [half] = process.argv.slice(2);
if (half !== "warm") await coldStarts(now, await startWarmedServices(stack, buildRelease()));
if (half !== "cold") {
  await renderFromRedis(now);
  await warmSave(now, "api", 22);
  await warmSave(now, "ssr", 33);
}
