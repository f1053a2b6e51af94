import { requireRight } from "../../accounts/rights.ts";
import { isRefusal, refuse, type Refusal } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import { patchSettings } from "../../editing/operations/patch-settings.ts";
import { refreshSources, sourceStates, type SourceState } from "../../editing/lists/sources.ts";
import { versionsInForce } from "../../editing/lists/versions.ts";
import { loadSettings } from "../../storage/settings-store.ts";
import { appendLog } from "../../storage/logs.ts";

type Sources = { sources: SourceState[] } | Refusal;

export async function listSources({ backend, settings, editor }: Visit): Promise<Sources> {
  return requireRight(editor, "lists") ?? { sources: await sourceStates(backend, settings) };
}

async function setSources(visit: Visit, sources: string[], summary: string): Promise<Sources> {
  const outcome = await patchSettings(visit, { links: { sources } }, summary);
  if (isRefusal(outcome)) return outcome;
  const listed = await listSources({ ...visit, settings: await loadSettings(visit.backend) });
  return outcome.status === "proposed" && !isRefusal(listed) ? { ...listed, ...outcome } : listed;
}

/** A URL is downloaded at once, so the reply says whether it works. */
export function addSource(visit: Visit, { source }: { source: string }): Promise<Sources> {
  return setSources(
    visit,
    [...new Set([...visit.settings.links.sources, source.trim()])],
    "Add a source",
  );
}

export function removeSource(visit: Visit, { source }: { source: string }): Promise<Sources> {
  return setSources(
    visit,
    visit.settings.links.sources.filter((other) => other !== source),
    "Remove a source",
  );
}

export async function refreshNow(visit: Visit): Promise<Sources> {
  const { backend, settings, editor } = visit;
  const denied = requireRight(editor, "lists");
  if (denied) return denied;
  await refreshSources(backend, settings, { force: true });
  await appendLog(backend.db, "admin", { action: "refresh-sources", editor: editor.name });
  return listSources(visit);
}

/** The copy in force, for the tester in the browser. */
export async function sourceText(
  { backend, settings, editor }: Visit,
  source: string,
): Promise<{ text: string } | Refusal> {
  const denied = requireRight(editor, "lists");
  if (denied) return denied;
  const versions = await versionsInForce(backend, settings, ["spam-blacklist"]);
  const version = versions.find((candidate) => candidate.source === source);
  return version
    ? { text: await version.text() }
    : refuse("not-found", "No copy of that source is in force.");
}
