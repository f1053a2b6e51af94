import { LIST_NAMES } from "../../core/paths.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Backend } from "../../storage/backend.ts";
import { keepIndexes } from "./index-store.ts";
import { versionsInForce } from "./versions.ts";

/** Call after a list, a source or the settings change, so that no save has to build an index. */
export async function prebuildIndexes(backend: Backend, settings: Settings): Promise<void> {
  await keepIndexes(backend.db, await versionsInForce(backend, settings, LIST_NAMES));
}
