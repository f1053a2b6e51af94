import { mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { UsageError } from "../../../src/cli/usage-error.ts";
import { reasonOf } from "../../../src/core/log-line.ts";
import { initRepository } from "../../../src/storage/git/init.ts";
import { reachInProcess } from "../json-service.ts";
import { openEmbeddedRedis, type EmbeddedRedis } from "../redis/embedded.ts";
import { startRestBridge, type RestBridge } from "../redis/rest-bridge.ts";
import { lockFolder, type FolderLock, type Holder } from "./folder-lock.ts";
import { keptSecret } from "./kept-secret.ts";
import { startPurgeEndpoint } from "./purge-endpoint.ts";

/** `bin/launch.js` names the parent when npm has started a checkout's command. */
export const DEFAULT_DATA_FOLDER = join(
  process.env.HEDGEROW_DEFAULT_DATA_PARENT ?? "",
  ".hedgerow",
);

/** What stands in for Upstash, GitHub and the purge API, over one data folder. */
export interface Services {
  contentFolder: string;
  redis: EmbeddedRedis;
  bridge: RestBridge;
  /** What a function needs to reach them. */
  variables: Record<string, string>;
}

export async function takeFolder(folder: string): Promise<FolderLock | { heldBy: Holder }> {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    return await lockFolder(folder);
  } catch (error) {
    const reason = error instanceof Error ? error.message.split(",")[0] : String(error);
    throw new UsageError(`cannot keep data in ${folder}: ${reason}`);
  }
}

export function refuseBusyFolder(folder: string, { pid, host }: Holder): UsageError {
  const who = host ? `the wiki at ${host.url}` : "another hedgerow command";
  return new UsageError(`${folder} is in use by ${who} (process ${pid}); stop it or use --data`);
}

/** The caller holds the folder's lock. All that is opened here closes with `stack`. */
export async function openServices(
  stack: AsyncDisposableStack,
  folder: string,
  purge: (tags: string[]) => boolean,
): Promise<Services> {
  const contentFolder = resolve(folder, "content");
  await initRepository(contentFolder).catch((error: unknown) => {
    throw new UsageError(`cannot use ${contentFolder} as a git repository: ${reasonOf(error)}`);
  });
  const redis = await openEmbeddedRedis({ journalPath: join(folder, "redis.journal") });
  stack.defer(() => redis.close());
  const bridge = await startRestBridge(redis);
  stack.defer(() => bridge.close());
  const purges = await startPurgeEndpoint(purge);
  stack.defer(() => purges.close());
  stack.use(reachInProcess([bridge, purges]));
  const { HEDGEROW_SECRET, HEDGEROW_ADMIN_TOKEN } = process.env;
  const variables = {
    HEDGEROW_SECRET: HEDGEROW_SECRET || keptSecret(join(folder, "secret")),
    HEDGEROW_ADMIN_TOKEN: HEDGEROW_ADMIN_TOKEN || keptSecret(join(folder, "admin-token")),
    HEDGEROW_CONTENT_DIR: contentFolder,
    HEDGEROW_PURGE_URL: purges.url,
    HEDGEROW_OFFLINE: "1",
    UPSTASH_REDIS_REST_URL: bridge.url,
    UPSTASH_REDIS_REST_TOKEN: bridge.token,
  };
  return { contentFolder, redis, bridge, variables };
}
