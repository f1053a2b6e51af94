/** How the time and memory of `import --mediawiki` grow with the wiki. */
import { execFile } from "node:child_process";
import { mkdtempDisposableSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { heading, link, startMediaWikiApi } from "../support/mediawiki-api.ts";

const FEW = Number(process.argv[2] ?? 200);
const COMMAND = new URL("../../src/cli/import.ts", import.meta.url).href;
const MEASURED = `
  const { run } = await import(${JSON.stringify(COMMAND)});
  const start = performance.now();
  await run(process.argv.slice(1));
  console.log(JSON.stringify([performance.now() - start, process.resourceUsage().maxRSS]));`;

function pageOf(number, count) {
  const section = (part) => {
    const words = Array.from(
      { length: 80 },
      (_, at) => `w${(number * 31 + part * 7 + at * at) % 5000}`,
    );
    const next = link(`Page ${(number + part) % count}#Part_2`, "more");
    return `${heading(`Part ${part}`)}<p><b>On</b> ${words.join(" ")} ${next}</p><ul><li>One</li><li>Two</li></ul>`;
  };
  const table = "<table><tr><th>A</th><th>B</th></tr><tr><td>1</td><td>2</td></tr></table>";
  return [
    { html: [1, 2, 3, 4, 5, 6].map(section).join("") + table, categories: [`C${number % 50}`] },
  ];
}

async function measure(count) {
  const pages = Array.from({ length: count }, (_, at) => [`Page ${at}`, pageOf(at, count)]);
  const wiki = await startMediaWikiApi(Object.fromEntries(pages), { limit: 500 });
  using data = mkdtempDisposableSync(join(tmpdir(), "hedgerow-import-"));
  const args = [
    "--input-type=module",
    "-e",
    MEASURED,
    "--",
    "--mediawiki",
    wiki.api,
    "--data",
    data.path,
  ];
  const { stdout } = await promisify(execFile)(process.execPath, args).finally(() => wiki.close());
  const [time, kibibytes] = JSON.parse(stdout.trim().split("\n").at(-1));
  console.log(
    `${count} pages: ${(time / 1000).toFixed(1)} s, ${Math.round(kibibytes / 1024)} MB at most (target: under 512)`,
  );
  return time;
}

const [few, many] = [await measure(FEW), await measure(10 * FEW)];
console.log(`Ten times the pages: ${(many / few).toFixed(1)} times as long (target: 12 at most)`);
