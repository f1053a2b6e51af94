import { purgeCache } from "@netlify/functions";
import { logFault } from "../core/log-line.ts";
import type { Notice } from "../core/notice.ts";
import type { Backend } from "../storage/backend.ts";
import { openCatalog } from "../storage/catalog.ts";
import type { ContentStore } from "../storage/content-store.ts";
import { openDatabase, type Database } from "../storage/database.ts";
import { lazyStore } from "../storage/lazy-store.ts";
import { lightFetch } from "../storage/light-fetch.ts";
import { readOnly } from "../storage/read-only-store.ts";
import { checkEnvironment } from "../storage/environment.ts";
import { setUpEmptyRepository } from "./starter.ts";
import { deployKind, variablesFor } from "../settings/variables.ts";
import type { Deploy, DeployKind, Variables } from "../settings/variables.ts";

/** What a backend needs of Netlify's context. */
export interface FunctionContext {
  waitUntil(work: Promise<unknown>): void;
  deploy?: Deploy;
}

/** The clients, which outlive a request so that their memory caches do. */
export interface Services {
  variables: Variables;
  db: Database;
  content: ContentStore;
  purge: Backend["purge"];
}

const PURGE_TIMEOUT_MS = 3000;

// These bring in the lists and the vandal model, which reading an article does not need.
const refreshPending = async (backend: Backend): Promise<void> =>
  (await import("../editing/refresh-caches.ts")).refreshPending(backend);
const raiseNotice = async (backend: Backend, notice: Notice): Promise<void> =>
  (await import("../moderation/notices/deliver.ts")).raiseNotice(backend, notice);

async function openContent(variables: Variables): Promise<ContentStore> {
  const folder = variables.HEDGEROW_CONTENT_DIR;
  if (folder) return (await import("../storage/git/store.ts")).openGitStore(folder);
  const { openGitHubStore } = await import("../storage/github/store.ts");
  return openGitHubStore({
    repo: variables.HEDGEROW_GITHUB_REPO ?? "",
    token: variables.HEDGEROW_GITHUB_TOKEN ?? "",
    branch: variables.HEDGEROW_GITHUB_BRANCH,
    apiUrl: variables.HEDGEROW_GITHUB_API_URL,
  });
}

async function purgeLocally(url: string, tags: string[]): Promise<void> {
  const signal = AbortSignal.timeout(PURGE_TIMEOUT_MS);
  const response = await lightFetch(url, {
    method: "POST",
    body: JSON.stringify({ tags }),
    signal,
  });
  if (!response.ok) throw new Error(`The purge was answered with ${response.status}.`);
}

/** Netlify's client takes no time-out, and an author is waiting. */
function purgeNetlify(tags: string[]): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error("The purge timed out.")), PURGE_TIMEOUT_MS);
    purgeCache({ tags })
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}

function purgeFor({
  HEDGEROW_PURGE_URL: url,
  HEDGEROW_CONTENT_DIR: local,
}: Variables): Backend["purge"] {
  if (url) return (tags) => purgeLocally(url, tags);
  // A command working on a local wiki that is not running has no CDN to tell.
  return local ? () => Promise.resolve() : purgeNetlify;
}

/** Throws `EnvironmentError` when a variable is missing or wrong. */
export function openServices(given: Variables, deploy?: Deploy): Services {
  const variables = variablesFor(deploy, given);
  checkEnvironment(variables);
  const db = openDatabase({
    url: variables.UPSTASH_REDIS_REST_URL ?? "",
    token: variables.UPSTASH_REDIS_REST_TOKEN ?? "",
    namespace: variables.HEDGEROW_REDIS_NAMESPACE,
  });
  const store = lazyStore(() => openContent(variables));
  const content = variables.HEDGEROW_READ_ONLY ? readOnly(store) : store;
  return { variables, db, content, purge: purgeFor(variables) };
}

export function backendOver(
  { variables, db, content, purge }: Services,
  platform: FunctionContext,
): Backend {
  const backend: Backend = {
    db,
    content,
    purge,
    catalog: openCatalog(db, content, {
      later: (work) => backend.later(work),
      setUp: () => setUpEmptyRepository(content, db.clock()),
      isLocal: Boolean(variables.HEDGEROW_CONTENT_DIR),
      onBuilt: () => backend.later(refreshPending(backend)),
    }),
    later: (work) =>
      platform.waitUntil(work.catch((error: unknown) => logFault("background work", error))),
    notify: (notice) => backend.later(raiseNotice(backend, notice)),
    variable: (name) => variables[name] || undefined,
    secret: variables.HEDGEROW_SECRET ?? "",
    adminToken: variables.HEDGEROW_ADMIN_TOKEN ?? "",
    online: !variables.HEDGEROW_OFFLINE,
  };
  return backend;
}

/** Kept apart, because a deploy can be replaced, or published again, while an instance lives. */
const services: { [kind in DeployKind]?: Services } = {};

/** The backend of one function call. */
export function backendFor(platform: FunctionContext): Backend {
  const kind = deployKind(platform.deploy);
  return backendOver((services[kind] ??= openServices(process.env, platform.deploy)), platform);
}
