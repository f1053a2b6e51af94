/** Judges each page that differs between two versions of a site as one edit by a stranger. */
import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { diffLines } from "diff";
import { judgeOver } from "../../support/site-checks.ts";

function pagesIn(folder) {
  const names = globSync("**/*.{md,mdx}", { cwd: folder });
  return Object.fromEntries(
    names.map((name) => [`docs/${name}`, readFileSync(join(folder, name), "utf8")]),
  );
}

/** A change that a script made to many pages counts once, and a new version number not at all. */
function changeOf(before, after) {
  const [old, now] = [before, after].map((text) => text.replace(/\d+\.\d+\.\d+/g, "0"));
  const parts = diffLines(old, now).filter(({ added, removed }) => added || removed);
  return parts.map(({ value }) => value).join("\0");
}

export async function judgeVersions(generator, folders) {
  const seen = new Set([""]);
  const [verdicts, causes, times, sizes] = [{ published: 0, held: 0, refused: 0 }, {}, [], []];
  const versions = folders.map(pagesIn);
  for (const [index, now] of versions.slice(1).entries()) {
    const old = versions[index];
    const judge = judgeOver({ generator, pagesFolder: "docs" }, { ...old, ...now });
    for (const path of Object.keys(now).filter((name) => name in old)) {
      const change = changeOf(old[path], now[path]);
      if (seen.has(change)) continue;
      seen.add(change);
      const start = process.cpuUsage();
      const { verdict, why } = await judge(path, now[path], old[path]);
      times.push(process.cpuUsage(start).user / 1000);
      sizes.push(now[path].length);
      verdicts[verdict] += 1;
      const cause = why.replace(/ on line \d+| with line \d+|[:.].*/g, "");
      if (why) causes[cause] = (causes[cause] ?? 0) + 1;
      if (why && process.env.HEDGEROW_TEST_OUTPUT) console.log(path, why.slice(0, 200));
    }
  }
  const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
  const share = ((100 * verdicts.published) / times.length).toFixed(1);
  console.log(`${share}% of ${times.length} edits are published (target: 55% at least)`, verdicts);
  console.log(`Median: ${median(times).toFixed(1)} ms of processor time, ${median(sizes)} bytes`);
  console.table(causes);
}
