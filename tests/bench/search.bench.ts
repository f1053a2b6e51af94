import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { authorOf } from "../../src/storage/commit-message.ts";
import { initRepository } from "../../src/storage/git/init.ts";
import { openGitStore } from "../../src/storage/git/store.ts";
import { startRedis } from "../support/redis.ts";
import { madeUpPage } from "./text/made-up-wiki.ts";

const PAGES = 10_000;
const INSTANCE = join(import.meta.dirname, "../../.build/bench/search-instance.mjs");

async function makeWiki(dir) {
  await initRepository(dir);
  const writes = Array.from({ length: PAGES }, (_, n) => {
    const { title, text } = madeUpPage(n, PAGES);
    return { path: `pages/${title}.md`, expected: null, content: Buffer.from(text) };
  });
  await openGitStore(dir).commit({
    writes,
    author: authorOf("Bench"),
    time: Date.now(),
    message: "Add pages",
  });
  return writes.reduce((sum, { content }) => sum + content.length, 0);
}

/** A function instance is a process of its own, so that its memory is its own too. */
function startInstance(variables) {
  // A small machine's heap limit; with a large one, Node puts off collecting garbage.
  const execArgv = ["--max-old-space-size=128", "--max-semi-space-size=8"];
  const child = fork(INSTANCE, [JSON.stringify(variables)], { execArgv });
  const ready = once(child, "message");
  const ended = once(child, "exit").then(() => []);
  return {
    async run(job) {
      await ready;
      const before = redis.stats.commands;
      child.send(job);
      const [result] = await Promise.race([once(child, "message"), ended]);
      if (!result) throw new Error(`The instance ended during "${job}".`);
      return { ...result, commands: redis.stats.commands - before };
    },
    stop: () => child.kill(),
  };
}

function print(name, { times, cpuMs, commands, peakMb }, target = "") {
  const at = (share) =>
    Math.round(times.toSorted((a, b) => a - b)[Math.ceil(times.length * share) - 1]);
  const time =
    times.length > 1 ? `median ${at(0.5)} ms, 95th percentile ${at(0.95)} ms` : `${at(1)} ms`;
  const each = (total) => Number((total / times.length).toFixed(1));
  console.log(
    `${name}: ${time}${target}; ${each(cpuMs)} ms CPU, ${each(commands)} Redis commands, peak ${peakMb} MB`,
  );
}

// Bundled as a deployed function is: Node's TypeScript loader takes memory of its own.
const entryPoints = [join(import.meta.dirname, "text/search-instance.ts")];
await build({
  entryPoints,
  outfile: INSTANCE,
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
});
const dir = mkdtempSync(join(tmpdir(), "hedgerow-bench-"));
const redis = await startRedis();
const variables = {
  HEDGEROW_SECRET: "bench-secret-0123456789abcdef0123456789",
  HEDGEROW_ADMIN_TOKEN: "bench-admin-token-0123456789abcdef",
  HEDGEROW_CONTENT_DIR: dir,
  HEDGEROW_OFFLINE: "1",
  UPSTASH_REDIS_REST_URL: redis.url,
  UPSTASH_REDIS_REST_TOKEN: redis.token,
};
const [first, second] = [startInstance(variables), startInstance(variables)];
try {
  console.log(
    `${PAGES} made-up pages, ${((await makeWiki(dir)) / 1e6).toFixed(0)} MB; memory target 256 MB`,
  );
  console.log(`An instance before any search: ${(await first.run("catchUp")).peakMb} MB`);
  print("First search, with nothing in Redis", await first.run("first"));
  print("First search on a new instance", await second.run("first"));
  for (const job of ["common word", "rare word", "three words", "typo", "no match", "Chinese"]) {
    print(`Warm, ${job}`, await second.run(job), " (target 100 ms)");
  }
  await first.run("edit");
  print(
    "First search after another instance's edit",
    await second.run("edited"),
    " (target 100 ms)",
  );
  print("Backlinks", await second.run("backlinks"));
  print("Title completion", await second.run("completion"));
} finally {
  first.stop();
  second.stop();
  await redis.close();
  rmSync(dir, { recursive: true, force: true, maxRetries: 5 });
}
