/** `npm run bench [-- NAME [ARGUMENT…]]`: every benchmark in tests/bench, or the one named. */
import { globSync } from "node:fs";
import { basename } from "node:path";
import { PROJECT_ROOT } from "../netlify/local/built-site.ts";
import { runStep } from "./run-step.ts";

const [wanted, ...args] = process.argv.slice(2);
const names = globSync("tests/bench/*.bench.ts", { cwd: PROJECT_ROOT })
  .map((file) => basename(file, ".bench.ts"))
  .sort();
if (wanted && !names.includes(wanted)) {
  console.error(`There is no benchmark "${wanted}". Use one of ${names.join(", ")}.`);
  process.exit(2);
}

for (const name of wanted ? [wanted] : names) {
  console.log(`\n== ${name} ==`);
  if (!runStep(`tests/bench/${name}.bench.ts`, args)) process.exitCode = 1;
}
