import { titleOfPath } from "../../core/paths.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Backend } from "../../storage/backend.ts";
import { parseMessage } from "../../storage/commit-message.ts";
import { fileSteps, followPage, rememberingHistory, type Step } from "../../wiki/lineage.ts";
import { textForPath } from "../../wiki/moved-text.ts";
import type { StoredDraft } from "../draft.ts";

const COMMITS_SEARCHED = 100;

/** Where the page that had the blob `base` at `path` is now, or where the edit `id` went to git. */
async function pathNow(
  { catalog, content }: Backend,
  id: string,
  path: string,
  base: string,
): Promise<string> {
  const [entry] = await catalog.find([path]);
  if (entry?.path === path && entry.blob === base) return path;
  const source = rememberingHistory(content);
  const isOwn = ({ message }: Step): boolean => parseMessage(message).editId === id;
  const steps: Step[] = [];
  for await (const step of fileSteps(source, path)) {
    if (steps.push(step) === COMMITS_SEARCHED) break;
  }
  if (!steps.some(({ movedTo }) => movedTo) || steps.some(isOwn)) return path;
  // Several pages may have had this title. The text that the author saw tells which is meant.
  for (const { revision } of steps) {
    if ((await content.read(path, revision))?.blob !== base) continue;
    const trail = await followPage(source, path, revision);
    return trail.replaced ? path : trail.path;
  }
  return path;
}

/** Aims a held or queued draft at its page, which may have been moved while the draft waited. */
export async function followDraft(
  backend: Backend,
  settings: Settings,
  draft: StoredDraft,
): Promise<StoredDraft> {
  // A move names its new path first, and then the page that it takes.
  const file = draft.files[draft.action === "move" ? 1 : 0];
  if (!file?.base || draft.moves?.length) return draft;
  const path = await pathNow(backend, draft.id, file.path, file.base);
  const title = titleOfPath(settings.site.pagesFolder, path);
  if (path === file.path || title === null) return draft;
  const move = { from: file.path, to: path };
  const content = file.content && (await textForPath(backend, settings, move, file.content));
  const files = draft.files.map((own) => (own === file ? { ...file, path, content } : own));
  return { ...draft, title, files };
}
