import { variablesFor } from "../../src/settings/variables.ts";
import { setUpEmptyRepository } from "../../src/upkeep/starter.ts";
import { readHead } from "../../src/storage/catalog-index.ts";
import { openDatabase } from "../../src/storage/database.ts";
import { openGitStore } from "../../src/storage/git/store.ts";
import { builtSite, type BuiltSite } from "./built-site.ts";
import { createCdn } from "./cdn/cdn.ts";
import { openServices, refuseBusyFolder, takeFolder } from "./data/services.ts";
import { startDeno } from "./edge/deno-process.ts";
import { startEdge } from "./edge/edge.ts";
import type { Stage } from "./exchange.ts";
import { openFrontDoor } from "./front-door.ts";
import { loadFunctions } from "./functions.ts";
import { openOrigin } from "./origin.ts";
import { watchCommits } from "./outside-commits.ts";
import { putAtDistance } from "./realism/distance.ts";
import { keepingQueries } from "./realism/kept-query.ts";
import { REALISTIC, type Realism } from "./realism/profile.ts";
import { startRestBridge } from "./redis/rest-bridge.ts";
import { createSchedules } from "./schedules.ts";
import { atMost } from "./under-way.ts";

export interface HostOptions {
  port: number;
  dataFolder: string;
  online?: boolean;
  site?: BuiltSite;
  /** These outrank the host's own, for example to put a faulty proxy before a service. */
  variables?: Record<string, string>;
  /** Refuses a third purge of one tag within five seconds, as Netlify does. */
  limitPurges?: boolean;
  /** What functions see as `context.deploy.context`. */
  deployContext?: string;
  /** False makes this a production deploy that a newer one has replaced. */
  published?: boolean;
  /** Behaves like the real services: slow, late, and limited. An object changes some figures. */
  realistic?: boolean | Partial<Realism>;
  /** False leaves scheduled functions to `runScheduled`, so that counts are repeatable. */
  keepTime?: boolean;
}

export interface HostStats {
  /** `billed` adds the commands that scripts ran. */
  redis: { requests: number; commands: number; billed: number };
  cdn: { hits: number; misses: number; purges: number };
  edge: { invocations: number; pid: number | undefined };
  /** Invocations by name. */
  functions: Record<string, number>;
}

export interface Host {
  url: string;
  variables: Record<string, string>;
  stats(): HostStats;
  runScheduled(): Promise<void>;
  idle(): Promise<void>;
  stop(): Promise<void>;
}

/** A large wiki is served while the rest of its catching up goes on. */
const CATCH_UP_WAIT_MS = 2000;
const STOP_WAIT_MS = 5000;

/**
 * Netlify and Upstash on one machine: front door > edge function in Deno > CDN > functions.
 * Functions read `process.env`, so a process holds one host.
 */
export async function startHost(options: HostOptions): Promise<Host> {
  const { dataFolder, online = false, site = builtSite(), realistic } = options;
  const { deployContext = "production", published = deployContext === "production" } = options;
  const realism = realistic ? { ...REALISTIC, ...(realistic !== true && realistic) } : undefined;
  const { limitPurges = Boolean(realism) } = options;
  await using stack = new AsyncDisposableStack();

  const lock = await takeFolder(dataFolder);
  if ("heldBy" in lock) throw refuseBusyFolder(dataFolder, lock.heldBy);
  stack.defer(() => lock.release());

  // The port is taken early, to fail early.
  const door = await openFrontDoor(options.port);
  stack.defer(() => door.close());

  const origin = Promise.withResolvers<Stage>();
  const cdn = createCdn(async (call) => (await origin.promise)(call), {
    limitPurges,
    purgeMs: realism?.purgeMs,
  });
  const services = await openServices(stack, dataFolder, (tags) => cdn.purge(tags));
  const variables: Record<string, string> = {
    ...services.variables,
    HEDGEROW_OFFLINE: online ? "" : "1",
    HEDGEROW_PLAIN_REDIRECTS: realism ? "" : "1",
    URL: door.url,
    ...options.variables,
  };
  const distant = realism && (await putAtDistance(stack, variables, realism));
  Object.assign(process.env, variables, distant?.functions);

  const content = openGitStore(services.contentFolder);
  const [edge, functions] = await Promise.all([
    startEdge(
      () => startDeno(site.edge, { ...variables, ...distant?.edge }, online),
      { deployContext, published, requestsEach: realism?.requestsPerEdge },
      realism ? keepingQueries(cdn.handle) : cdn.handle,
    ),
    loadFunctions(site.functions, door.url, deployContext, published),
    setUpEmptyRepository(content, Date.now()),
  ]);
  stack.defer(() => edge.close());
  origin.resolve(await openOrigin(site, functions));
  stack.defer(() =>
    atMost(
      STOP_WAIT_MS,
      door.drain().then(() => functions.idle()),
    ),
  );

  // The host has its own way to Redis, so that the counts are the product's alone.
  const ownBridge = await startRestBridge(services.redis);
  stack.defer(() => ownBridge.close());
  const db = openDatabase({
    url: options.variables?.UPSTASH_REDIS_REST_URL ?? ownBridge.url,
    token: options.variables?.UPSTASH_REDIS_REST_TOKEN ?? ownBridge.token,
    namespace: variablesFor({ context: deployContext }, process.env).HEDGEROW_REDIS_NAMESPACE,
  });

  const schedules = createSchedules(functions.all, door.url);
  const watch = {
    head: () => content.head(),
    knownHead: () => readHead(db).catch(() => null),
    catchUp: () => schedules.runAll(),
  };
  const behind = (await watch.head()) !== (await watch.knownHead());
  const firstUpkeep = schedules.runAll();
  if (behind) await atMost(CATCH_UP_WAIT_MS, firstUpkeep);
  if (options.keepTime ?? true) stack.defer(schedules.keepTime());
  if (variables.HEDGEROW_CONTENT_DIR === services.contentFolder) {
    const watching = stack.adopt(new AbortController(), (controller) => controller.abort());
    void firstUpkeep.then(() => watchCommits(watch, watching.signal));
  }

  door.admitTo(edge.handle);
  lock.announce({ url: door.url, variables });
  const started = stack.move();
  return {
    url: door.url,
    variables,
    stats: () => ({
      redis: {
        ...services.bridge.stats,
        billed: services.redis.executed() - ownBridge.stats.commands,
      },
      cdn: { ...cdn.stats },
      edge: { ...edge.stats },
      functions: Object.fromEntries(functions.all.map((f) => [f.name, f.invocations])),
    }),
    runScheduled: () => schedules.runAll(),
    idle: () => functions.idle(),
    stop: () => started.disposeAsync(),
  };
}
