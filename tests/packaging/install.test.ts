import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { PROJECT_ROOT } from "../../netlify/local/built-site.ts";
import { scratchFolders } from "../support/scratch.ts";
import { startServing, userEnvironment } from "../support/serve-process.ts";

const folder = scratchFolders();

function run(cwd, command, args, input = "") {
  return execFileSync(command, args, { cwd, input, env: userEnvironment(), encoding: "utf8" });
}

const SOURCES = {
  "npm pack": () => {
    const output = folder();
    const name = run(PROJECT_ROOT, "npm", ["pack", "--pack-destination", output]).trim();
    return join(output, name.split("\n").at(-1));
  },
  "a git URL": () => `git+${pathToFileURL(PROJECT_ROOT).href}`,
};

test.each(Object.keys(SOURCES))(
  "installed from %s, the command works on the system's Node",
  async (source) => {
    const project = folder();
    writeFileSync(join(project, "package.json"), "{}");
    run(project, "npm", ["install", "--prefer-offline", SOURCES[source]()]);
    const hedgerow = join(project, "node_modules", ".bin", "hedgerow");

    writeFileSync(join(project, "list.txt"), "spam\\.example\n");
    const verdict = run(
      project,
      hedgerow,
      ["check-links", "--blacklist", "list.txt"],
      "https://example.org/\n",
    );
    expect(verdict).toMatch(/^https:\/\/example.org\/\tallowed/);

    const { child, closed, url } = await startServing(hedgerow, ["serve", "--port", "0"], {
      cwd: project,
    });
    onTestFinished(async () => {
      child.kill();
      await closed;
    });
    const body = JSON.stringify({ text: "Installed.", baseRevision: null });
    const headers = { "content-type": "application/json" };
    expect((await fetch(`${url}/api/pages/New`, { method: "PUT", headers, body })).status).toBe(
      200,
    );
    const page = await fetch(`${url}/wiki/New`);
    expect(page.headers.get("x-hedgerow-gate")).toBe("allow");
    const html = await page.text();
    expect(html).toContain("Installed.");
    expect((await fetch(url + /\/_astro\/[^"]+\.css/.exec(html)[0])).status).toBe(200);
    expect(run(join(project, ".hedgerow", "content"), "git", ["ls-files"])).toContain(
      "pages/New.md",
    );
  },
);
