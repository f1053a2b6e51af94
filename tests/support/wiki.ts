import { execFileSync, fork } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { HostOptions, HostStats } from "../../netlify/local/host.ts";
import { ensureBuilt } from "../../scripts/build.ts";
import { STARTER_FILES } from "../../src/upkeep/starter.ts";
import { pagePath, SETTINGS_PATH } from "../../src/core/paths.ts";
import { QUICK_START } from "./quick-start.ts";
import { testedRealism } from "./realism.ts";

export const CHROME_USER_AGENT =
  "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/158.0.0.0 Safari/537.36";

export interface WikiOptions extends Pick<
  HostOptions,
  "limitPurges" | "online" | "site" | "deployContext" | "published" | "realistic"
> {
  /** Text by title. Without this, the wiki has the starter pages and lists. */
  pages?: Record<string, string>;
  /** Content by path in the repository. */
  files?: Record<string, string | Uint8Array>;
  settings?: object;
  /** These outrank the host's own variables. An empty HEDGEROW_CONTENT_DIR means GitHub. */
  env?: Record<string, string>;
  /** A data folder to use as it is, and to leave in place. */
  data?: string;
}

export interface WikiRequest extends RequestInit {
  ip?: string;
  admin?: boolean;
  json?: unknown;
}

function git(folder: string, args: string[]): string {
  const identity = ["-c", "user.name=Outsider", "-c", "user.email=outsider@example.org"];
  const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: "1" };
  return execFileSync("git", [...identity, ...args], { cwd: folder, env, encoding: "utf8" }).trim();
}

function commitFiles(folder: string, files: NonNullable<WikiOptions["files"]>): void {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  git(folder, ["add", "--all"]);
  git(folder, ["commit", "--quiet", "--allow-empty", "--message", "Add files"]);
}

function seed(folder: string, { pages, files, settings, data }: WikiOptions): void {
  if (!pages && !files && !settings) return;
  mkdirSync(folder, { recursive: true });
  git(folder, ["init", "--quiet", "--initial-branch=main"]);
  const pageFiles = Object.entries(pages ?? {}).map(([t, text]) => [pagePath("pages", t), text]);
  commitFiles(folder, {
    ...(!pages && !data && STARTER_FILES),
    ...Object.fromEntries(pageFiles),
    ...(settings && { [SETTINGS_PATH]: JSON.stringify(settings) }),
    ...files,
  });
}

function forkHost(options: HostOptions) {
  // The developer's own variables may be a live wiki's.
  const env = Object.entries(process.env).filter(([name]) => !/^(HEDGEROW|UPSTASH)_/.test(name));
  const child = fork(join(import.meta.dirname, "host-process.ts"), [JSON.stringify(options)], {
    env: { ...Object.fromEntries(env), ...QUICK_START },
    execArgv: [],
    silent: true,
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (chunk) => {
      output += chunk;
      if (process.env.HEDGEROW_TEST_OUTPUT) process.stderr.write(chunk);
    });
  }
  const exited = once(child, "close");
  const waiting = new Map();
  child.on("message", ({ id, result }) => waiting.get(id)(result));
  const reply = (id) =>
    new Promise((resolve, reject) => {
      waiting.set(id, resolve);
      void exited.then(() => reject(new Error(`The local host ended:\n${output}`)));
    });
  return {
    ready: reply(0),
    output: () => output,
    ask(method) {
      const id = waiting.size;
      child.send({ id, method });
      return reply(id);
    },
    async end(signal) {
      child.kill(signal);
      await exited;
    },
  };
}

/** The whole built product in its own process, on a free port. Builds first if sources changed. */
export async function startWiki(options: WikiOptions = {}) {
  const {
    env: variables,
    limitPurges,
    online,
    site,
    deployContext,
    published,
    realistic = testedRealism() && { ...testedRealism(), githubLagMs: 0 },
  } = options;
  if (!site) await ensureBuilt();
  const data = options.data ?? mkdtempSync(join(tmpdir(), "hedgerow-wiki-"));
  const content = join(data, "content");
  seed(content, options);
  const common = { port: 0, dataFolder: data, keepTime: false, published, realistic };
  const host = forkHost({ ...common, variables, limitPurges, online, site, deployContext });
  const started = (await host.ready) as { url: string; variables: Record<string, string> };
  const adminToken = started.variables.HEDGEROW_ADMIN_TOKEN;

  return {
    ...started,
    data,
    adminToken,
    /** Redirects are not followed. Node's own headers are sent, so the gate sees a script. */
    fetch(path: string, { ip, admin, json, ...init }: WikiRequest = {}) {
      const headers = new Headers(init.headers);
      if (ip) headers.set("x-local-client-ip", ip);
      if (admin) headers.set("authorization", `Bearer ${adminToken}`);
      if (json !== undefined && !headers.has("content-type")) {
        headers.set("content-type", "application/json");
      }
      const body = json === undefined ? init.body : JSON.stringify(json);
      return fetch(started.url + path, { redirect: "manual", ...init, headers, body });
    },
    /** Runs git in the content repository and gives its output, trimmed. */
    git: (...args: string[]) => git(content, args),
    /** Commits from outside the wiki. The host notices within a second or so. */
    commit: (files: NonNullable<WikiOptions["files"]>) => commitFiles(content, files),
    stats: () => host.ask("stats") as Promise<HostStats>,
    /** Waits for work that functions do after their reply. */
    idle: () => host.ask("idle"),
    /** Runs the scheduled functions, which never run by the clock in tests. */
    upkeep: () => host.ask("runScheduled"),
    /** All that the host, its functions and the gate have logged. */
    output: host.output,
    /** `kill -9`, leaving the data folder for another start. */
    kill: () => host.end("SIGKILL"),
    stop: async () => {
      await host.end("SIGTERM");
      if (!options.data) rmSync(data, { recursive: true, force: true, maxRetries: 3 });
    },
  };
}

export type Wiki = Awaited<ReturnType<typeof startWiki>>;
