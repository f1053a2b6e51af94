/** How long a later `npm start` takes to answer, and what the local host adds to a request. */
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startServing } from "../support/serve-process.ts";
import { startWiki } from "../support/wiki.ts";

const STARTS = 5;
const VIEWS = 300;

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

function pagesNumbering(count: number) {
  const text = (n) =>
    `Page ${n} links to [[Page ${(n + 1) % count}]].\n\n${`word${n % 997} of a hedge `.repeat(100)}`;
  return Object.fromEntries(Array.from({ length: count }, (_, n) => [`Page ${n}`, text(n)]));
}

async function timeView(url: string): Promise<number> {
  const began = performance.now();
  const response = await fetch(`${url}/wiki/Page%201`);
  if (!(await response.text()).includes("Page 1 links")) throw new Error(`Got ${response.status}.`);
  return performance.now() - began;
}

for (const count of [10, 10_000]) {
  const data = mkdtempSync(join(tmpdir(), "hedgerow-bench-"));
  const first = await startWiki({ data, pages: pagesNumbering(count) });
  const views: number[] = [];
  for (let view = 0; view < VIEWS; view++) views.push(await timeView(first.url));
  await first.stop();

  const starts: number[] = [];
  for (let start = 0; start < STARTS; start++) {
    const began = performance.now();
    const { child, closed, url } = await startServing("npm", [
      "start",
      "--",
      "--port",
      "0",
      "--data",
      data,
    ]);
    await timeView(url);
    starts.push(performance.now() - began);
    child.kill();
    await closed;
  }
  const journal = statSync(join(data, "redis.journal")).size / 1e6;
  console.log(
    `${count} pages: a later start answers in ${(median(starts) / 1000).toFixed(2)} s (target: 5 s); ` +
      `a cached article takes ${median(views).toFixed(1)} ms; the journal is ${journal.toFixed(1)} MB`,
  );
  rmSync(data, { recursive: true });
}
