import { logFault } from "../../core/log-line.ts";
import { SETTINGS_PATH, OWN_FOLDER, plainPath } from "../../core/paths.ts";
import { isRefusal, refuse } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import { refreshSources } from "../lists/sources.ts";
import { applySettingsPatch, isObject } from "../../settings/merge-patch.ts";
import { loadSettings, settingsIn } from "../../storage/settings-store.ts";
import type { Outcome } from "../outcome.ts";
import { submit } from "../pipeline.ts";
import { newOwnPath } from "./new-own-path.ts";

const ATTEMPTS = 5;

/** Applies a JSON merge patch, in which null brings back a default. */
export async function patchSettings(
  visit: Visit,
  patch: unknown,
  summary?: string,
): Promise<Outcome> {
  const attempt = (): Promise<Outcome> =>
    submit(visit, {
      action: "settings",
      right: "settings",
      throttle: null,
      title: "settings",
      pages: [],
      summary: summary ?? (isObject(patch) ? Object.keys(patch).join(", ").slice(0, 200) : ""),
      paths: [SETTINGS_PATH],
      async prepare([entry = null]) {
        if (!isObject(patch))
          return refuse("invalid-request", "A settings patch must be a JSON object.");
        const current = await settingsIn(visit.backend, entry);
        const patched = applySettingsPatch(current, patch);
        if (isRefusal(patched)) return patched;
        const content = `${JSON.stringify(patched.stored, null, 2)}\n`;
        const path = newOwnPath({ ...visit, settings: patched.settings }, SETTINGS_PATH);
        // A file that Hedgerow cannot read may be the site's own, and must not be overwritten.
        const isSites = current.problem && path.startsWith(OWN_FOLDER) && entry?.path !== path;
        return entry && plainPath(entry.path) === SETTINGS_PATH && !isSites
          ? [{ path: entry.path, base: entry.blob, content }]
          : [{ path, base: null, content }];
      },
    });

  // JSON is never merged as text: when another change gets in first, the patch is applied anew.
  let outcome = await attempt();
  for (
    let tries = 1;
    tries < ATTEMPTS && isRefusal(outcome) && outcome.code === "edit-conflict";
    tries++
  ) {
    outcome = await attempt();
  }
  const touchesSources = isObject(patch) && "links" in patch;
  // A new source is in force when the call answers, not at the next upkeep.
  if (outcome.status === "saved" && touchesSources) {
    await loadSettings(visit.backend)
      .then((settings) => refreshSources(visit.backend, settings))
      .catch((error: unknown) => logFault("refreshing sources", error));
  }
  return outcome;
}
