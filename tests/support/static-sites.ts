/** Four small real sites, each with its own generator. Hugo and MkDocs must be on the PATH. */
import { execFile } from "node:child_process";
import { existsSync, globSync, mkdirSync, mkdtempSync, readFileSync } from "node:fs";
import { renameSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { PROJECT_ROOT } from "../../netlify/local/built-site.ts";
import { astroSite, writeFiles } from "./astro-site.ts";
import { SITES } from "./static-site-files.ts";

export { SITES };

const DOCUSAURUS = "3.10.2";
const DOCUSAURUS_PACKAGES = [
  ...["core", "plugin-content-docs", "theme-classic"].map((n) => `@docusaurus/${n}@${DOCUSAURUS}`),
  "@mdx-js/react@3.1.1",
  "react@19.2.0",
  "react-dom@19.2.0",
];

async function run(cwd, command, ...args) {
  // Vitest's own variables would make a generator build for tests.
  const own = Object.entries(process.env).filter(
    ([name]) => !/^(VITE|NODE_ENV|TEST|MODE|BASE_URL|DEV|PROD|SSR)/.test(name),
  );
  const env = {
    ...Object.fromEntries(own),
    ASTRO_TELEMETRY_DISABLED: "1",
    NO_UPDATE_NOTIFIER: "1",
  };
  await promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 26 }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
}

/** Docusaurus is large, so it is no dependency: it is installed once, in the temporary folder. */
async function docusaurusModules() {
  const folder = join(tmpdir(), `hedgerow-docusaurus-${DOCUSAURUS}`);
  if (!existsSync(folder)) {
    const aside = mkdtempSync(`${folder}-`);
    writeFiles(aside, { "package.json": "{}" });
    const flags = ["--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline"];
    await run(aside, "npm", "install", ...flags, ...DOCUSAURUS_PACKAGES);
    if (existsSync(folder)) rmSync(aside, { recursive: true });
    else renameSync(aside, folder);
  }
  return join(folder, "node_modules");
}

const BUILDS = {
  starlight: ["node", join(PROJECT_ROOT, "node_modules/.bin/astro"), "build"],
  docusaurus: ["node", "node_modules/.bin/docusaurus", "build", "--no-minify", "--out-dir", "dist"],
  mkdocs: ["mkdocs", "build", "--strict", "--quiet", "--site-dir", "dist"],
  hugo: ["hugo", "--quiet", "--cleanDestinationDir", "--destination", "dist"],
};

/**
 * Writes one of `SITES` to a new folder. `wiki` is the address that its edit links lead to.
 * `build()` rejects when the generator fails, and otherwise gives the text of each output file.
 */
export async function staticSite(name, wiki = "http://127.0.0.1:1") {
  const files = { ...SITES[name].config(wiki), ...SITES[name].pages };
  mkdirSync(join(PROJECT_ROOT, ".build"), { recursive: true });
  const root =
    name === "starlight" ? astroSite({}).root : mkdtempSync(join(tmpdir(), `hedgerow-${name}-`));
  writeFiles(root, files);
  if (name === "docusaurus") symlinkSync(await docusaurusModules(), join(root, "node_modules"));
  const dist = join(root, "dist");
  return {
    root,
    dist,
    write: (more) => writeFiles(root, more),
    async build() {
      await run(root, ...BUILDS[name]);
      const built = globSync("**/*", { cwd: dist, withFileTypes: true }).filter((f) => f.isFile());
      const paths = built.map((file) => join(file.parentPath, file.name));
      return Object.fromEntries(
        paths.map((path) => [path.slice(dist.length + 1), readFileSync(path, "utf8")]),
      );
    },
    remove: () => rmSync(root, { recursive: true, force: true }),
  };
}
