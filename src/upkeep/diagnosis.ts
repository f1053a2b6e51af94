import { reasonOf } from "../core/log-line.ts";
import type { Backend } from "../storage/backend.ts";
import type { Check, Finding } from "./checks/check.ts";
import { checkRepository, checkWebhook, checkWriting } from "./checks/repository.ts";
import { checkPurge, checkRedis, checkSecrets } from "./checks/services.ts";
import * as wiki from "./checks/wiki-state.ts";

type Checks = Record<string, (backend: Backend) => Finding | Promise<Finding>>;

const SERVICES: Checks = {
  Variables: checkSecrets,
  Redis: checkRedis,
  Repository: checkRepository,
};

const RESTING_ON_SERVICES: Checks = {
  Commits: checkWriting,
  Webhook: checkWebhook,
  Upkeep: wiki.checkUpkeep,
};

// Reading the content of an empty repository would set it up, and a check changes nothing.
const RESTING_ON_CONTENT: Checks = {
  Caches: wiki.checkCaches,
  Settings: wiki.checkSettings,
  "List sources": wiki.checkSources,
  "Queued edits": wiki.checkOutbox,
};

function runChecks(backend: Backend, checks: Checks): Promise<Check[]> {
  return Promise.all(
    Object.entries(checks).map(async ([name, check]): Promise<Check> => {
      try {
        return { name, ...(await check(backend)) };
      } catch (error) {
        return { name, state: "failed", detail: reasonOf(error) };
      }
    }),
  );
}

/**
 * Tries each service for real, for `hedgerow doctor` and the admin page. It never throws, and the
 * caller checks rights. Only a function on the host can purge the CDN.
 */
export async function diagnose(backend: Backend, { onHost = true } = {}): Promise<Check[]> {
  const services = await runChecks(backend, SERVICES);
  // With a service down, the rest would only repeat its fault.
  if (services.some(({ state }) => state === "failed")) return services;
  const head = await backend.content.head().catch(() => null);
  const rest = {
    ...RESTING_ON_SERVICES,
    ...(head && RESTING_ON_CONTENT),
    ...(onHost && { CDN: checkPurge }),
  };
  return [...services, ...(await runChecks(backend, rest))];
}
