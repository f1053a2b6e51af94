/** `npm test [-- NAME…]`: the unit, integration and browser tests whose file names match. */
import { globSync } from "node:fs";
import { PROJECT_ROOT } from "../netlify/local/built-site.ts";
import { ensureBuilt } from "./build.ts";
import { runStep } from "./run-step.ts";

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
const results = runners.map(({ script, command }) => runStep(script, [command, ...names]));
process.exitCode = results.every(Boolean) ? 0 : 1;
