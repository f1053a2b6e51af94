import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, inject, onTestFinished, test } from "vitest";
import { PROJECT_ROOT } from "../../netlify/local/built-site.ts";
import { scratchFolders } from "../support/scratch.ts";
import { startServing } from "../support/serve-process.ts";
import { netlifyBuild } from "./netlify-build.ts";
import { init, install, run } from "./user.ts";

const folder = scratchFolders();

const SOURCES = {
  "npm pack": inject("tarball"),
  "a git URL": `git+${pathToFileURL(PROJECT_ROOT).href}`,
};

async function savesAnEdit(cwd, command, args) {
  const { child, closed, url } = await startServing(command, args, { cwd, detached: true });
  onTestFinished(async () => {
    // npm passes no signal on, so its whole group is ended, as Ctrl-C does.
    process.kill(-Number(child.pid));
    await closed;
  });
  const body = JSON.stringify({ text: "Installed.", baseRevision: null });
  const headers = { "content-type": "application/json" };
  expect((await fetch(`${url}/api/pages/New`, { method: "PUT", headers, body })).status).toBe(200);
  const page = await fetch(`${url}/wiki/New`);
  expect(page.headers.get("x-hedgerow-gate")).toBe("allow");
  const html = await page.text();
  expect(html).toContain("Installed.");
  expect((await fetch(url + /\/_astro\/[^"]+\.css/.exec(html)[0])).status).toBe(200);
  expect(await run(join(cwd, ".hedgerow", "content"), "git", ["ls-files"])).toContain(
    "pages/New.md",
  );
}

describe.each(Object.keys(SOURCES))("a site that init made from %s", (source) => {
  const site = join(folder(), "My wiki");
  const hedgerow = join(site, "node_modules", ".bin", "hedgerow");
  beforeAll(async () => {
    await init(site, SOURCES[source]);
    await install(site);
  });

  test("has a dozen files at most, and keeps its secrets out of git", async () => {
    await run(site, "git", ["init"]);
    await run(site, "git", ["add", "."]);
    const tracked = (await run(site, "git", ["ls-files"])).trim().split("\n");
    expect(tracked.length).toBeLessThanOrEqual(12);
    expect(tracked).not.toContain(".env");
    expect(readFileSync(join(site, ".env"), "utf8")).toMatch(/^HEDGEROW_SECRET=.{32,}$/m);
  });

  test("has a command that works on the system's Node, in any folder", async () => {
    const project = folder();
    writeFileSync(join(project, "list.txt"), "spam\\.example\n");
    const args = ["check-links", "--blacklist", "list.txt"];
    const verdict = await run(project, hedgerow, args, "https://example.org/\n");
    expect(verdict).toMatch(/^https:\/\/example.org\/\tallowed/);
    await savesAnEdit(project, hedgerow, ["serve", "--port", "0"]);
  });

  test("starts, and saves an edit", () => savesAnEdit(site, "npm", ["start", "--", "--port", "0"]));

  test("passes Netlify's build, with the gate in front of everything but assets", async () => {
    const { functions, gatesOf } = await netlifyBuild(site);
    const paths = ["/", "/history/A/B", "/api/pages/A", "/index.php", "/_astro/site.css"];
    expect(paths.map(gatesOf)).toEqual([["gate"], ["gate"], ["gate"], ["gate"], []]);
    const own = readdirSync(join(PROJECT_ROOT, "netlify/functions")).map((file) =>
      file.slice(0, -3),
    );
    expect(functions.map(({ name }) => name).toSorted()).toEqual([...own, "ssr"].toSorted());
    expect(functions.find(({ name }) => name === "upkeep").schedule).toBeTruthy();
  });

  test("can import each defence on the system's Node", async () => {
    const script = `
      const { createLinkFilter } = await import("hedgerow/links");
      const { scoreEdit } = await import("hedgerow/vandal");
      const { scoreRequest } = await import("hedgerow/gate");
      const { createThrottle } = await import("hedgerow/throttle");
      console.log(JSON.stringify([
        createLinkFilter({ blacklist: "spam" }).check(["https://spam.example/"])[0].blocked,
        scoreEdit({ before: "A hedge is a line of shrubs. ".repeat(20), after: "" }).hold,
        scoreRequest(new Request("https://wiki.example/", { headers: { "user-agent": "GPTBot/1.0" } })).verdict,
        typeof createThrottle,
      ]));`;
    const output = await run(site, "node", ["--input-type=module"], script);
    expect(JSON.parse(output)).toEqual([true, true, "block", "function"]);
  });
});
