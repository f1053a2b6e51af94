// Cuts GitHub's OpenAPI description (MIT) down to the calls on a repository's files and pull
// requests, for the tests. The package is 400 MB unpacked, too much for a dependency:
//   npm pack @octokit/openapi && tar xf octokit-openapi-*.tgz package/generated/api.github.com.json
//   node scripts/github-description.ts package/generated/api.github.com.json
import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

interface Description {
  info: object;
  paths: Record<string, object>;
  components: Record<string, Record<string, unknown>>;
}

const OUTPUT = new URL("../tests/support/github-description/excerpt.json.gz", import.meta.url);
const WANTED =
  /^\/repos\/\{owner\}\/\{repo\}(\/(git\/.+|contents\/.+|tarball\/.+|compare\/.+|merges|(commits|pulls|branches)(\/\{\w+\})?))?$/;

const [source] = process.argv.slice(2);
if (!source) throw new Error("Name the file api.github.com.json.");
const whole = JSON.parse(readFileSync(source, "utf8")) as Description;
const components: Description["components"] = {};

function keepWhatIsNamedIn(part: unknown): void {
  const references = JSON.stringify(part).matchAll(/"#\/components\/([^/"]+)\/([^"]+)"/g);
  for (const [, kind = "", name = ""] of references) {
    const kept = (components[kind] ??= {});
    if (!(name in kept)) keepWhatIsNamedIn((kept[name] = whole.components[kind]?.[name]));
  }
}

const paths = Object.fromEntries(Object.entries(whole.paths).filter(([path]) => WANTED.test(path)));
keepWhatIsNamedIn(paths);
writeFileSync(OUTPUT, gzipSync(JSON.stringify({ info: whole.info, paths, components })));
