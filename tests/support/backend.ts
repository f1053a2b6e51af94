import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, onTestFinished } from "vitest";
import { rightsOf } from "../../src/accounts/groups.ts";
import { api } from "../../src/web/api/app.ts";
import { backendOver } from "../../src/upkeep/open-backend.ts";
import { openVisit } from "../../src/accounts/open-visit.ts";
import { catchUp } from "../../src/editing/catch-up.ts";
import { loadSettings } from "../../src/storage/settings-store.ts";
import { authorOf } from "../../src/storage/commit-message.ts";
import { openGitStore } from "../../src/storage/git/store.ts";
import { startRedis } from "./redis.ts";
import { copyEmptyRepository } from "./stores.ts";

export const ADMIN_TOKEN = "test-admin-token-0123456789abcdef";
const ORIGIN = "http://wiki.test";

let redis;
const opened = new AsyncDisposableStack();
afterAll(() => opened.disposeAsync());

async function openRedis() {
  const started = opened.adopt(await startRedis(), (server) => server.close());
  opened.use(started.reachInProcess());
  return started;
}

/** Commits files as someone would from outside the wiki. Null removes a file. */
export async function commitFiles(content, files, author = "Outsider") {
  const writes = [];
  for (const [path, text] of Object.entries(files)) {
    const expected = (await content.read(path))?.blob ?? null;
    writes.push({ path, expected, content: text === null ? null : Buffer.from(text) });
  }
  return content.commit({
    writes,
    author: authorOf(author),
    time: Date.now(),
    message: "Change files",
  });
}

/** The product's backend in this process, over Redis and a new git repository or `content`. Call it inside a test. */
export async function testBackend({
  files = {},
  settings,
  clock,
  variables = {},
  content: store,
} = {}) {
  const dir = mkdtempSync(join(tmpdir(), "hedgerow-backend-"));
  await copyEmptyRepository(dir);
  const content = store ?? openGitStore(dir);
  await commitFiles(
    content,
    { "settings.json": JSON.stringify(settings ?? {}), ...files },
    "Founder",
  );

  const pending = new Set();
  const purges = [];
  const backend = backendOver(
    {
      variables: {
        HEDGEROW_SECRET: "test-secret-0123456789abcdef0123456789",
        HEDGEROW_ADMIN_TOKEN: ADMIN_TOKEN,
        HEDGEROW_OFFLINE: "1",
        // Without it, the checks of the repository would take the store for GitHub.
        HEDGEROW_CONTENT_DIR: dir,
        ...variables,
      },
      db: (await (redis ??= openRedis())).database(clock),
      content,
      purge: async (tags) => void purges.push(tags),
    },
    { waitUntil: (work) => void pending.add(work.finally(() => null)) },
  );
  /** Waits for the work that was left to run after replies. */
  const settled = async () => {
    for (const work of pending) {
      await work;
      pending.delete(work);
    }
  };
  onTestFinished(async () => {
    await settled();
    rmSync(dir, { recursive: true, force: true, maxRetries: 5 });
  });
  await catchUp(backend);
  await settled();
  purges.length = 0;
  const git = (...args) =>
    execFileSync("git", ["-C", dir, ...args], { encoding: "utf8" }).trimEnd();
  return Object.assign(backend, { dir, purges, settled, git, redisUrl: (await redis).url });
}

/** A visit with the current settings. An editor in a group other than "anonymous" has no stored account. */
export async function visitAs(backend, group, { name = `A ${group}`, address = "192.0.2.1" } = {}) {
  if (group === "anonymous") return openVisit(backend, new Request(ORIGIN), address);
  const settings = await loadSettings(backend);
  const groups = group === "newbie" ? [group] : [...new Set(["autoconfirmed", group])];
  const rights = rightsOf(settings.accounts, groups);
  return { backend, settings, editor: { kind: "account", name, address, groups, rights } };
}

/** Calls the JSON API in this process. */
export async function callApi(
  backend,
  method,
  path,
  { json, body, admin, ip = "192.0.2.1", headers = {} } = {},
) {
  const request = new Request(ORIGIN + path, {
    method,
    body: json === undefined ? body : JSON.stringify(json),
    headers: { ...(admin && { authorization: `Bearer ${ADMIN_TOKEN}` }), ...headers },
  });
  const response = await api.fetch(request, { backend, address: ip });
  const isJson = response.headers.get("content-type")?.includes("json");
  return {
    status: response.status,
    headers: response.headers,
    body: await (isJson ? response.json() : response.text()),
  };
}
