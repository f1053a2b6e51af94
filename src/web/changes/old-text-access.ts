import { refuse, type Refusal } from "../../core/refusal.ts";
import { HIDDEN_TEXT, isHidden } from "../../wiki/hidden-revisions.ts";
import { followPage } from "../../wiki/lineage.ts";
import type { Page } from "../../wiki/page.ts";
import { seesHidden } from "../reading/reader.ts";

const DELETED = refuse(
  "forbidden",
  "That revision is of a page that was deleted. Only moderators can read it.",
);

/** Why this reader may not see the text that `revision` wrote at `path`. */
export async function refuseOldText(
  locals: App.Locals,
  { path, revision, blob }: Pick<Page, "path" | "revision" | "blob">,
): Promise<Refusal | null> {
  const { catalog, content, db } = locals.backend;
  const [entry] = await catalog.find([path]);
  if (entry?.blob === blob || (await seesHidden(locals))) return null;
  const [hidden, trail] = await Promise.all([
    isHidden(db, blob),
    followPage(content, path, revision),
  ]);
  if (hidden) return HIDDEN_TEXT;
  const [now] = trail.path === path ? [entry] : await catalog.find([trail.path]);
  return trail.replaced || !now ? DELETED : null;
}
