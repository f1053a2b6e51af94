/** The files of a new site. All else comes from the package, so an upgrade changes none of them. */
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { inPackage } from "../integration/package-root.ts";

const ASTRO_CONFIG = `import { defineConfig } from "astro/config";
import hedgerow from "hedgerow";

export default defineConfig({ integrations: [hedgerow()] });
`;

const NETLIFY_CONFIG = `[build]
command = "npm run build"
publish = "dist"

[build.environment]
NODE_VERSION = "24"
ASTRO_TELEMETRY_DISABLED = "1"
# These are no secrets, and may appear in the site's files.
SECRETS_SCAN_OMIT_KEYS = "HEDGEROW_GITHUB_REPO,HEDGEROW_GITHUB_BRANCH,HEDGEROW_REDIS_NAMESPACE"
`;

const README = `# A Hedgerow wiki

\`\`\`sh
npm install
npm start   # serves the wiki on this machine, and prints a link that makes you its admin
\`\`\`

To put it online, follow \`node_modules/hedgerow/docs/deploying.md\`. The variables that Netlify needs
are in \`.env\`. To upgrade, run \`npm install\` with a newer tarball or git URL of Hedgerow, and deploy.
`;

const IGNORED = [
  "node_modules/",
  "dist/",
  ".astro/",
  ".netlify/",
  ".hedgerow/",
  ".env",
  "*.backup.json",
];

function variables(): string {
  const secret = (): string => randomBytes(32).toString("base64url");
  return `# For Netlify. Keep this file out of git. "npm start" has secrets of its own, in .hedgerow/.
# Never change HEDGEROW_SECRET once the wiki is online: it signs cookies and makes pseudonyms.
HEDGEROW_SECRET=${secret()}
HEDGEROW_ADMIN_TOKEN=${secret()}
HEDGEROW_GITHUB_REPO=
HEDGEROW_GITHUB_TOKEN=
UPSTASH_REDIS_REST_URL=
UPSTASH_REDIS_REST_TOKEN=
`;
}

function packageFile(folderName: string, hedgerow: string): string {
  const own = JSON.parse(readFileSync(inPackage("package.json"), "utf8")) as {
    allowScripts: object;
    dependencies: Record<string, string>;
  };
  const site = {
    name:
      folderName
        .toLowerCase()
        .match(/[a-z\d]+/g)
        ?.join("-") ?? "wiki",
    private: true,
    type: "module",
    scripts: { start: "hedgerow serve", build: "astro build", hedgerow: "hedgerow" },
    dependencies: { astro: own.dependencies.astro, hedgerow },
    allowScripts: own.allowScripts,
  };
  return `${JSON.stringify(site, null, 2)}\n`;
}

/** Text by path. `dependency` is a version, as package.json writes one. */
export function siteFiles(folderName: string, dependency: string): Record<string, string> {
  return {
    "package.json": packageFile(folderName, dependency),
    "astro.config.mjs": ASTRO_CONFIG,
    "netlify.toml": NETLIFY_CONFIG,
    "README.md": README,
    ".gitignore": `${IGNORED.join("\n")}\n`,
    ".env": variables(),
    // Astro warns when this folder is missing. Pages put here are served beside the wiki's.
    "src/pages/.gitkeep": "",
  };
}
