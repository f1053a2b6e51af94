import { decodeText } from "../../core/decode-text.ts";
import { pagePath } from "../../core/paths.ts";
import { isRefusal, refuse, type Refusal } from "../../core/refusal.ts";
import { pageHistory, type Change } from "../../wiki/history.ts";
import { type FoundPage, findPageOrDeleted } from "../../wiki/page.ts";
import { refuseOldText } from "./old-text-access.ts";
import { seesHidden } from "../reading/reader.ts";

const WHOLE_REVISION = /^[0-9a-f]{40}$/;

/** With the title that the page had then. */
export type PageChange = Change & { title: string };

export interface Side {
  change: PageChange;
  /** Empty where the change deleted the page. */
  text: string;
  deleted: boolean;
}

export interface Comparison {
  title: string;
  /** Null when `after` made the page. */
  before: Side | null;
  after: Side;
}

export function refuseRevision(title: string): Refusal {
  return refuse(
    "not-found",
    `"${title}" has no such revision. Its history lists those that it has.`,
  );
}

/** The page's last change up to a revision, or to the head, and the change before that one. */
async function changesAt(
  locals: App.Locals,
  title: string,
  revision: string | null,
): Promise<PageChange[]> {
  if (revision !== null && !WHOLE_REVISION.test(revision)) return [];
  const { backend, settings } = locals;
  const reader = { seesHidden: await seesHidden(locals) };
  const paging = { ...reader, from: revision, limit: 2 };
  const near = (await pageHistory(backend, settings, title, paging)).changes;
  if (revision === null || near[0]?.revision === revision) return near;
  // The page may have had another title then.
  const { changes } = await pageHistory(backend, settings, title, { ...reader, limit: 99 });
  const index = changes.findIndex((change) => change.revision === revision);
  return index < 0 ? near : changes.slice(index, index + 2);
}

async function sideOf(
  locals: App.Locals,
  page: FoundPage,
  change: PageChange,
): Promise<Side | Refusal> {
  const { backend, settings } = locals;
  const path =
    change.title === page.title
      ? page.path
      : pagePath(settings.site.pagesFolder, change.title, page.path);
  const file = await backend.content.read(path, change.revision);
  const denied = file && (await refuseOldText(locals, { ...change, path, blob: file.blob }));
  return denied ?? { change, text: file ? decodeText(file.bytes) : "", deleted: file === null };
}

/** Without `to`, the newest revision. Without `from`, the one before `to`. The older one comes first. */
export async function compareRevisions(
  locals: App.Locals,
  asked: string,
  { from, to }: { from: string | null; to: string | null },
): Promise<Comparison | Refusal> {
  const page = await findPageOrDeleted(locals.backend, locals.settings, asked);
  const [[last, previous], chosen] = await Promise.all([
    changesAt(locals, page.title, to),
    from === null ? [] : changesAt(locals, page.title, from),
  ]);
  const first = from === null ? previous : chosen[0];
  if (!last || (from !== null && !first)) return refuseRevision(page.title);
  const [older, newer] =
    from !== null && first && first.time > last.time ? [last, first] : [first, last];
  const [before, after] = await Promise.all([
    older ? sideOf(locals, page, older) : null,
    sideOf(locals, page, newer),
  ]);
  if (isRefusal(before)) return before;
  return isRefusal(after) ? after : { title: page.title, before, after };
}
