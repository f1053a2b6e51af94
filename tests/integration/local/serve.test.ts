import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { ensureBuilt } from "../../../scripts/build.ts";
import { scratchFolders } from "../../support/scratch.ts";
import { startServing, userEnvironment } from "../../support/serve-process.ts";

const folder = scratchFolders();
beforeAll(ensureBuilt);

async function npmStart(data, options = {}) {
  const serving = await startServing(
    "npm",
    ["start", "--", "--port", "0", "--data", data],
    options,
  );
  onTestFinished(async () => {
    serving.child.kill();
    await serving.closed;
  });
  return serving;
}

function serve(...args) {
  const options = { env: userEnvironment(), encoding: "utf8" };
  const { status, stderr } = spawnSync("node", ["bin/hedgerow.js", "serve", ...args], options);
  return [status, stderr];
}

test("a checkout's command reads a relative path from the folder that it was typed in", () => {
  const cwd = folder();
  writeFileSync(join(cwd, "rules.txt"), "spam\\.test\n");
  const command = ["hedgerow", "--", "check-links", "--blacklist", "rules.txt"];
  const options = { cwd, env: userEnvironment(), encoding: "utf8", input: "http://spam.test/" };
  const { stdout } = spawnSync(
    "npm",
    ["--prefix", process.cwd(), "run", "-s", ...command],
    options,
  );
  expect(stdout).toMatch(/^http:\/\/spam\.test\/\tblocked\t/);
});

describe("npm start", () => {
  test("serves a starter wiki behind the gate, keeps others out, and stops on Ctrl-C", async () => {
    const data = folder();
    const { child, closed, url, output } = await npmStart(data, { detached: true });
    const home = await fetch(`${url}/wiki/Home`);
    expect(await home.text()).toContain("Welcome to your wiki");
    expect(home.headers.get("x-hedgerow-gate")).toBe("allow");
    const token = readFileSync(join(data, "admin-token"), "utf8").trim();
    expect(output()).toContain(`${url}/setup#token=${token}`);
    for (const name of ["admin-token", "secret", "redis.journal", "lock.json"]) {
      expect(statSync(join(data, name)).mode & 0o077).toBe(0);
    }

    const { port } = new URL(url);
    expect(serve("--port", port, "--data", folder())).toEqual([
      2,
      `hedgerow: port ${port} is in use; choose another with --port\n`,
    ]);
    expect(serve("--port", "0", "--data", data)).toEqual([
      2,
      expect.stringMatching(new RegExp(`^hedgerow: .* is in use by the wiki at ${url} .*\n$`)),
    ]);

    process.kill(-Number(child.pid), "SIGINT");
    await closed;
    expect(output()).not.toContain("fault");
    expect(existsSync(join(data, "lock.json"))).toBe(false);
  });

  test("leaves nothing running when npm is killed outright, and prints no token it was given", async () => {
    const env = { ...userEnvironment(), HEDGEROW_ADMIN_TOKEN: "chosen-by-the-operator" };
    const { child, closed, url, output } = await npmStart(folder(), { env });
    const headers = { authorization: "Bearer chosen-by-the-operator" };
    expect((await fetch(`${url}/api/settings`, { headers })).status).toBe(200);
    expect(output()).not.toContain("chosen-by-the-operator");
    child.kill("SIGKILL");
    await closed;
    await expect(fetch(url)).rejects.toThrow("fetch failed");
  });

  test("says in one line what is wrong with its flags", () => {
    const file = join(folder(), "file");
    writeFileSync(file, "");
    expect(serve("--port", "70000")).toEqual([2, expect.stringMatching(/^hedgerow: --port .*\n$/)]);
    expect(serve("--data", file)).toEqual([
      2,
      expect.stringMatching(/^hedgerow: cannot keep .*\n$/),
    ]);
  });
});
