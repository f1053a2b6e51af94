import { execSync } from "node:child_process";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { PACKAGE_ROOT } from "../integration/package-root.ts";
import { siteFiles } from "./site-files.ts";
import { UsageError } from "./usage-error.ts";

const URL_SPEC = /^(git(\+\w+)?:|https?:|ssh:|github:|gitlab:|bitbucket:|git@)/;

function checkFolder(folder: string): void {
  if (!existsSync(folder)) return;
  if (!statSync(folder).isDirectory()) throw new UsageError(`${folder} is a file, not a folder`);
  // A repository that was just made or cloned is as good as empty.
  if (readdirSync(folder).every((name) => name === ".git")) return;
  throw new UsageError(
    `${folder} is not empty; name a new folder, or add hedgerow() to that site's Astro configuration`,
  );
}

/** A tarball goes into the site, because Netlify's build can read nothing outside the repository. */
function keepTarball(tarball: string, folder: string): string {
  mkdirSync(join(folder, "vendor"), { recursive: true });
  copyFileSync(tarball, join(folder, "vendor", basename(tarball)));
  return `file:vendor/${basename(tarball)}`;
}

function keepThisPackage(folder: string): string {
  const cwd = mkdtempSync(join(tmpdir(), "hedgerow-pack-"));
  try {
    // An installed package is built already, and has no scripts to build with.
    const isBuilt = !existsSync(join(PACKAGE_ROOT, "scripts"));
    const env = { ...process.env, npm_config_pack_destination: cwd };
    const command = `npm pack${isBuilt ? " --ignore-scripts" : ""}`;
    execSync(command, { cwd: PACKAGE_ROOT, env, stdio: ["ignore", "ignore", "inherit"] });
    return keepTarball(join(cwd, readdirSync(cwd)[0] ?? ""), folder);
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** What the site's package.json gives as Hedgerow's version. */
function dependencyFor(source: string | undefined, folder: string): string {
  if (source === undefined) return keepThisPackage(folder);
  if (URL_SPEC.test(source)) return source;
  const tarball = resolve(source.replace(/^file:(\/\/)?/, ""));
  if (statSync(tarball, { throwIfNoEntry: false })?.isFile()) return keepTarball(tarball, folder);
  throw new UsageError(
    `--source must be a tarball from "npm pack" or a git URL such as git+https://…, and "${source}" is neither`,
  );
}

export async function run(args: string[]): Promise<number> {
  const options = { source: { type: "string" } } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const [folder, ...extra] = positionals;
  if (!folder || extra.length > 0) throw new UsageError("name one folder for the new site");
  checkFolder(folder);
  const files = siteFiles(basename(resolve(folder)), dependencyFor(values.source, folder));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text, { mode: name === ".env" ? 0o600 : 0o666 });
  }
  console.log(`Made a site in ${folder}. In that folder, run:\n  npm install\n  npm start`);
  console.log("Its secrets for Netlify are in .env, which git ignores. Keep a copy of that file.");
  return 0;
}
