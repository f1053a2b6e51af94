import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { isbot } from "isbot";
import { openEmbeddedRedis } from "../../netlify/local/redis/embedded.ts";
import { startRestBridge } from "../../netlify/local/redis/rest-bridge.ts";
import { BOOTSTRAP } from "../../netlify/local/build/bundle-edge.ts";
import { ensureBuilt } from "../../scripts/build.ts";
import { DAY, MINUTE, SECOND } from "../../src/core/clock.ts";
import { judge } from "../../src/defences/gate/judge.ts";
import { compilePolicy } from "../../src/defences/gate/policy.ts";
import { describeRequest } from "../../src/defences/gate/request.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/schema.ts";
import { openDatabase } from "../../src/storage/database.ts";
import {
  CHROME,
  CHROME_INSIDE,
  CURL,
  GOOGLEBOT,
  GPTBOT,
  LYNX,
  nthAddress,
} from "../support/clients.ts";
import { corpusFile, hasCorpus, NO_CORPUS } from "../support/corpus.ts";
import { edgeProcess, publish } from "../support/gate.ts";

// Counted at the engine, because Upstash also bills the commands that a script runs.
const engine = await openEmbeddedRedis();
const redis = await startRestBridge(engine);

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const print = (line) => process.stdout.write(`${line}\n`);
// The gate logs its refusals.
console.log = () => {};

function agents(...names) {
  const lines = names.flatMap((name) =>
    readFileSync(corpusFile(`requests/ua-${name}.jsonl`), "utf8")
      .trim()
      .split("\n"),
  );
  return lines.map((line) => JSON.parse(line).ua);
}

function microsecondsEach(items, work) {
  const rounds = Math.ceil(20_000 / items.length);
  const before = process.cpuUsage();
  for (let round = 0; round < rounds; round++) for (const item of items) work(item);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / (rounds * items.length);
}

function verdictAgainstIsbot(label, userAgents) {
  const policy = compilePolicy(DEFAULT_SETTINGS);
  const paths = ["/wiki/Getting%20started", "/history/Home", "/diff/Home?from=a&to=b"];
  const requests = userAgents.map((userAgent, index) => ({
    href: `https://wiki.example${paths[index % paths.length]}`,
    headers: new Headers({ ...CHROME, "user-agent": Buffer.from(userAgent).toString("latin1") }),
  }));
  const verdict = ({ href, headers }) => {
    const sent = { method: "GET", url: new URL(href), headers, address: "192.0.2.1" };
    return judge(policy, describeRequest(sent), 0);
  };
  const runs = Array.from({ length: 7 }, () => [
    microsecondsEach(requests, verdict),
    microsecondsEach(userAgents, isbot),
  ]);
  const [ours, theirs] = [0, 1].map((side) => median(runs.map((run) => run[side])));
  print(
    `${label}: verdict ${ours.toFixed(1)} µs, isbot ${theirs.toFixed(1)} µs, ratio ${(ours / theirs).toFixed(1)} (target: 5 at most)`,
  );
}

async function coldStarts({ url, token }) {
  const folder = mkdtempSync(join(tmpdir(), "hedgerow-bench-"));
  await ensureBuilt();
  await publish(openDatabase({ url, token }), {});
  const env = {
    PATH: process.env.PATH,
    DENO_DIR: folder,
    DENO_NO_UPDATE_CHECK: "1",
    HEDGEROW_SECRET: "a secret for the benchmark",
    HEDGEROW_ADMIN_TOKEN: "a token for the benchmark",
    UPSTASH_REDIS_REST_URL: url,
    UPSTASH_REDIS_REST_TOKEN: token,
  };
  const flags = ["--no-config", "--no-code-cache", "-ER", "--allow-sys", "--allow-net=127.0.0.1"];
  const [gate, bare] = [
    join(process.cwd(), ".netlify/v1/edge-functions/gate.js"),
    "tests/bench/gate/one-fetch.js",
  ];
  print("A new Deno process: CPU of all threads to load the deployed file, answer one request and");
  print("finish its waitUntil work. Deno's start-up and Netlify's bootstrap are not counted.");
  for (const [label, file, path, headers] of [
    ["for scale, a function that only makes one fetch", bare, "/", {}],
    ["article", gate, "/wiki/Home", CHROME],
    ["history, from the budget", gate, "/history/Home", CHROME_INSIDE],
    ["challenge", gate, "/history/Home", CHROME],
    ["challenge to a less common browser", gate, "/history/Home", LYNX],
    ["block", gate, "/wiki/Home", GPTBOT],
  ] as const) {
    const modules = [BOOTSTRAP, file].map((name) => pathToFileURL(name).href);
    const script = ["tests/bench/gate/first-request.ts", ...modules, path, JSON.stringify(headers)];
    const runs = [];
    for (let run = 0; run < 7; run++) {
      const { stdout, stderr } = await promisify(execFile)("deno", ["run", ...flags, ...script], {
        env,
      });
      // A gate that cannot reach Redis still answers, and sooner.
      if (stderr.includes('"fault"')) throw new Error(stderr);
      runs.push(JSON.parse(stdout.trim().split("\n").at(-1)));
    }
    const ms = (key) => median(runs.map((run) => run[key])).toFixed(1);
    print(
      `  ${label} (${runs[0].status}): ${ms("total")} ms (loading ${ms("load")}, request ${ms("request")}; limit: 50)`,
    );
  }
  rmSync(folder, { recursive: true });
}

/** Replays traffic on a passed clock. Each edge process lives for `perProcess` requests. */
async function redisCost(label, { path, headers, requests, everyMs, perProcess }) {
  let now = Date.now();
  const db = openDatabase({ ...redis, namespace: label, clock: () => now });
  await publish(db, {});
  const before = engine.executed();
  let edge;
  let served = 0;
  for (let index = 0; index < requests; index++, now += everyMs) {
    if (index % perProcess === 0) edge = edgeProcess(db);
    const { status } = await edge.ask(path, headers, { address: nthAddress(index) });
    if (status === 200) served++;
    await edge.settle();
  }
  print(`${label}: ${served} of ${requests} served, ${engine.executed() - before} Redis commands`);
}

if (hasCorpus) {
  const bots = ["ai", "search", "link-preview", "feed-monitor-archive", "libraries"];
  const browsers = ["browsers-popular", "browsers-unusual"];
  verdictAgainstIsbot("all agents", agents(...browsers, ...bots));
  verdictAgainstIsbot("browsers alone", agents(...browsers));
  verdictAgainstIsbot("bots alone", agents(...bots));
} else {
  print(`${NO_CORPUS}; using four agents`);
  const userAgents = [CHROME, CURL, GOOGLEBOT, GPTBOT].map((headers) => headers["user-agent"]);
  verdictAgainstIsbot("mixed", userAgents);
}

await coldStarts(redis);
const views = { path: "/wiki/Home", headers: CHROME, requests: 2000, everyMs: (30 * DAY) / 1e5 };
await redisCost("article views, one process", { ...views, perProcess: Infinity });
await redisCost("article views, a new process each", { ...views, perProcess: 1 });
await redisCost("article views, a new process every two", { ...views, perProcess: 2 });
await redisCost("a crawler's views, a new process each", {
  ...views,
  headers: GOOGLEBOT,
  perProcess: 1,
});
const flood = { path: "/history/Home", headers: CHROME_INSIDE, perProcess: Infinity };
await redisCost("a flood of a minute", { ...flood, requests: 1000, everyMs: MINUTE / 1000 });
await redisCost("a flood of a day", { ...flood, requests: 43_200, everyMs: 2 * SECOND });
await redis.close();
await engine.close();
