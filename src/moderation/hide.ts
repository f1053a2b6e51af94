import { checkWrite } from "../accounts/write-access.ts";
import { TAG_ANY_CHANGE } from "../core/cache-tags.ts";
import { titleOfPath } from "../core/paths.ts";
import { isRefusal, refuse, type Refusal } from "../core/refusal.ts";
import type { Visit } from "../accounts/visit.ts";
import { purgeSoon } from "../editing/refresh-caches.ts";
import { deleteUpload } from "../editing/operations/upload-file.ts";
import { parseMessage } from "../storage/commit-message.ts";
import type { CommitInfo, FileChange } from "../storage/content-store.ts";
import { appendLog } from "../storage/logs.ts";
import { deleteHidden, putHidden } from "../wiki/hidden-revisions.ts";
import { isRevision } from "../wiki/page.ts";
import { uploadNameOf } from "../wiki/upload-name.ts";
import { hideText, type HiddenText } from "./hide-text.ts";

/** Each costs several requests to the content store. */
const MOST_FILES = 20;

export interface Hiding {
  revision: string;
  hidden: boolean;
  summaryOnly?: boolean | undefined;
}

export interface Hidden extends Pick<HiddenText, "linesLeft"> {
  revision: string;
  hidden: boolean;
}

/** Only an upload's newest version is ever served, so to hide that one is to delete it. */
async function hideUpload(
  visit: Visit,
  name: string,
  { path, blob }: FileChange,
): Promise<HiddenText | Refusal> {
  const [entry] = await visit.backend.catalog.find([path]);
  const outcome = entry?.blob === blob ? await deleteUpload(visit, name) : null;
  if (isRefusal(outcome)) return outcome;
  if (outcome && outcome.status !== "saved")
    return refuse("edit-conflict", "The file's deletion is waiting. Hide it once that is done.");
  return { blobs: [], linesLeft: 0 };
}

async function hideFiles(
  visit: Visit,
  { revision, message }: CommitInfo,
  changes: FileChange[],
): Promise<Pick<HiddenText, "linesLeft"> | Refusal> {
  if (changes.length > MOST_FILES) {
    const advice = "Only its summary can be hidden.";
    return refuse("too-large", `That revision changed over ${MOST_FILES} files. ${advice}`);
  }
  const { action } = parseMessage(message);
  let linesLeft = 0;
  for (const change of changes) {
    const upload = uploadNameOf(change.path);
    const text = await (upload
      ? hideUpload(visit, upload, change)
      : hideText(visit, revision, change, action));
    if (isRefusal(text)) return text;
    await putHidden(visit.backend.db, revision, text.blobs);
    linesLeft += text.linesLeft;
  }
  return { linesLeft };
}

/** Hides a revision from all but moderators, or shows it again. Text that is live is undone first. */
export async function hideRevision(visit: Visit, input: Hiding): Promise<Hidden | Refusal> {
  const { backend, settings, editor } = visit;
  const { hidden, summaryOnly = false } = input;
  const denied = await checkWrite(visit, "delete", []);
  if (denied) return denied;
  const commit = isRevision(input.revision) ? await backend.content.show(input.revision) : null;
  const changes = (commit?.changes ?? []).filter(
    ({ path }) => titleOfPath(settings.site.pagesFolder, path) ?? uploadNameOf(path),
  );
  if (!commit || changes.length === 0)
    return refuse("not-found", "No edit or upload has that revision.");

  const { revision } = commit;
  const text = hidden && !summaryOnly ? await hideFiles(visit, commit, changes) : { linesLeft: 0 };
  if (isRefusal(text)) return text;
  await (hidden ? putHidden(backend.db, revision, []) : deleteHidden(backend.db, revision));
  const event = { action: hidden ? "hide" : "unhide", editor: editor.name, details: { revision } };
  await Promise.all([appendLog(backend.db, "admin", event), purgeSoon(backend, [TAG_ANY_CHANGE])]);
  return { revision, hidden, ...text };
}
