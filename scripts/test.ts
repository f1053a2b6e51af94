/** `npm test [-- NAME…]`: the unit, integration and browser tests whose file names match. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { globSync } from "node:fs";
import { PassThrough } from "node:stream";
import { finished } from "node:stream/promises";
import { PROJECT_ROOT } from "../netlify/local/built-site.ts";
import { ensureBuilt } from "./build.ts";

const RUNNERS = [
  {
    files: "tests/{unit,integration}/**/*.test.ts",
    script: "node_modules/vitest/vitest.mjs",
    command: "run",
  },
  { files: "tests/e2e/**/*.spec.ts", script: "node_modules/playwright/cli.js", command: "test" },
];

const names = process.argv.slice(2);
const isWanted = (file: string): boolean =>
  names.length === 0 || names.some((name) => file.includes(name));
const runners = RUNNERS.filter(({ files }) =>
  globSync(files, { cwd: PROJECT_ROOT }).some(isWanted),
);
if (runners.length === 0) {
  console.error(`No test file has ${names.join(" or ")} in its name.`);
  process.exit(2);
}

await ensureBuilt();
// Both at once, because each spends much of its time waiting. Their reports still come in turn.
const runs = runners.map(({ script, command }) => {
  const child = spawn(process.execPath, [script, command, ...names], { cwd: PROJECT_ROOT });
  const report = new PassThrough({ highWaterMark: 2 ** 26 });
  for (const stream of [child.stdout, child.stderr]) stream.pipe(report, { end: false });
  return { report, closed: once(child, "close") };
});
for (const { report, closed } of runs) {
  report.pipe(process.stdout);
  const [code] = await closed;
  await finished(report.end());
  if (code !== 0) process.exitCode = 1;
}
