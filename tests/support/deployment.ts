import { backendOver, openServices } from "../../src/upkeep/open-backend.ts";
import { api } from "../../src/web/api/app.ts";
import { parseMessage } from "../../src/storage/commit-message.ts";
import { openDatabase } from "../../src/storage/database.ts";
import { forwardTo, startFaultProxy } from "./fault-proxy.ts";
import { startGitHub } from "./github.ts";
import { startRedis } from "./redis.ts";
import { commitTo, localRepository, write } from "./stores.ts";

export const STORES = ["local git", "GitHub"] as const;

async function openRepository(
  stack: AsyncDisposableStack,
  store: (typeof STORES)[number],
  options: object,
) {
  if (store === "local git") {
    const { dir, git, open, remove } = await localRepository();
    stack.defer(remove);
    return { variables: { HEDGEROW_CONTENT_DIR: dir }, content: open(), open, git };
  }
  const github = stack.adopt(await startGitHub(options), (started) => started.close());
  const { variables, open, path } = await github.repository();
  const content = open({ apiUrl: github.faultlessUrl });
  return { variables: { ...variables, HEDGEROW_CONTENT_DIR: "" }, content, open, github, path };
}

/**
 * A wiki's services on loopback, with a fault proxy before Redis, GitHub and the purge API. Give
 * `variables` to `startWiki` or `startFunction`, or call `instance()` for one in this process.
 * `content` and `db` reach the services past any fault.
 */
export async function startDeployment({
  store = "GitHub",
  files = {},
  settings = {},
  longHistory = false,
  late,
} = {}) {
  const stack = new AsyncDisposableStack();
  const pending = new Set();
  const keep = (service) => stack.adopt(service, () => service.close());
  const server = keep(await startRedis());
  const redis = keep(await startFaultProxy(forwardTo(server.url)));
  const purges = keep(await startFaultProxy(async () => new Response(null, { status: 202 })));
  const repository = await openRepository(stack, store, { longHistory, late });
  const { content } = repository;
  const db = openDatabase({ url: server.url, token: server.token, timeoutMs: 30_000 });
  const variables = {
    ...repository.variables,
    HEDGEROW_SECRET: "test-secret-0123456789abcdef0123456789",
    HEDGEROW_ADMIN_TOKEN: "test-admin-token-0123456789abcdef",
    HEDGEROW_WEBHOOK_SECRET: "test-webhook-secret",
    HEDGEROW_OFFLINE: "1",
    UPSTASH_REDIS_REST_URL: redis.url,
    UPSTASH_REDIS_REST_TOKEN: server.token,
  };

  /** Commits from outside the wiki. */
  async function push(pushed: Record<string, string | null>) {
    const writes = [];
    for (const [path, text] of Object.entries(pushed)) {
      writes.push({ ...write(path, text), expected: (await content.read(path))?.blob ?? null });
    }
    return commitTo(content, writes);
  }

  /** Waits for the work that instances left to run after their replies. */
  async function settled() {
    for (const work of pending) await work;
  }

  /** One function instance, with clients of its own. */
  function instance({ timeoutMs, clock, patienceMs, ...more } = {}) {
    const services = openServices({ ...variables, HEDGEROW_PURGE_URL: purges.url, ...more });
    const { UPSTASH_REDIS_REST_URL: url, UPSTASH_REDIS_REST_TOKEN: token } = services.variables;
    if (timeoutMs || clock || patienceMs) {
      services.db = openDatabase({ url, token, timeoutMs, clock, patienceMs });
      services.content = repository.open({ timeoutMs, clock });
    }
    const backend = backendOver(services, { waitUntil: (work) => pending.add(work) });
    return {
      ...backend,
      settled,
      async call(method: string, path: string, json?: object, address = "192.0.2.1") {
        const request = new Request(`http://wiki.test${path}`, {
          method,
          body: JSON.stringify(json),
        });
        const response = await api.fetch(request, { backend, address });
        return { http: response.status, ...(await response.json()) };
      },
    };
  }

  /** The summaries of the wiki's own commits, oldest first. */
  async function summaries() {
    const commits = await content.history({ limit: 5000 });
    const notes = commits.map(({ message }) => parseMessage(message)).reverse();
    return notes.filter(({ action }) => action === "edit").map(({ summary }) => summary);
  }

  if (files) await push({ "settings.json": JSON.stringify(settings), ...files });
  async function close() {
    for (const proxy of [redis, purges, repository.github]) proxy?.inject(null);
    await settled();
    await stack.disposeAsync();
  }
  return { ...repository, variables, redis, purges, db, push, instance, summaries, close };
}
