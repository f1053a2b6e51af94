import { requireRight } from "../accounts/rights.ts";
import type { Visit } from "../accounts/visit.ts";
import { refuse, type Refusal } from "../core/refusal.ts";
import { startBuild } from "../editing/build-hook.ts";
import { appendLog } from "../storage/logs.ts";

/** Builds the static site without waiting for `site.buildHookMinutes` to pass. */
export async function buildNow({
  backend,
  settings,
  editor,
}: Visit): Promise<{ status: "building" } | Refusal> {
  const denied = requireRight(editor, "settings");
  if (denied) return denied;
  const result = await startBuild(backend, settings);
  if (result === "no-hook")
    return refuse("invalid-request", "Set HEDGEROW_BUILD_HOOK to the site's build hook first.");
  if (result !== "started") return refuse("unavailable", result.problem, { retryAfter: 60 });
  await appendLog(backend.db, "admin", { action: "build", editor: editor.name });
  return { status: "building" };
}
