import { pagePath } from "../../core/paths.ts";
import { isRefusal, refuse, type Refusal } from "../../core/refusal.ts";
import { fold, parseTitle } from "../../core/title.ts";
import type { Visit } from "../../accounts/visit.ts";
import type { CatalogEntry } from "../../storage/catalog.ts";
import { movedText } from "../../wiki/moved-text.ts";
import { foundPage } from "../../wiki/page.ts";
import { redirectTarget, redirectText } from "../../wiki/redirect.ts";
import type { Draft, FileDraft } from "../draft.ts";
import type { Outcome } from "../outcome.ts";
import { submit } from "../pipeline.ts";
import { refuseMissing } from "../write.ts";
import { generatorOf } from "../../settings/generator.ts";

export interface PageMove {
  title: string;
  to: string;
  summary?: string | undefined;
}

/** Leaves a redirect, unless the old title finds the page anyway, as after a change of case. */
export async function filesOfMove(
  { backend, settings }: Visit,
  from: string,
  to: string,
  [found, foundTarget]: (CatalogEntry | null)[],
): Promise<FileDraft[] | Refusal> {
  const { entry: source, title: stored } = foundPage(settings, from, found);
  if (!source) return refuseMissing(from);
  const newPath = pagePath(settings.site.pagesFolder, to, source.path);
  if (source.path === newPath)
    return refuse("invalid-request", "The new title is the same as the old one.");
  const target =
    foundTarget?.path === source.path ? null : foundPage(settings, to, foundTarget).entry;
  // Moving a page back may replace the redirect that its last move left.
  if (
    target &&
    fold(redirectTarget(await backend.catalog.text(target.blob)) ?? "") !== fold(from)
  ) {
    return refuse(
      "edit-conflict",
      `"${to}" exists already. Choose another title, or delete that page first.`,
    );
  }
  const text = await backend.catalog.text(source.blob);
  // A generator knows nothing of the wiki's redirects, and would publish one as text or fail on it.
  const needsRedirect = fold(from) !== fold(to) && generatorOf(backend, settings) === "none";
  const left = needsRedirect ? redirectText(to) : null;
  const replaced = target?.path === newPath;
  return [
    {
      path: newPath,
      base: replaced ? target.blob : null,
      content: await movedText(backend, settings, { from: stored, to, text }),
    },
    { path: source.path, base: source.blob, content: left },
    ...(target && !replaced ? [{ path: target.path, base: target.blob, content: null }] : []),
  ];
}

/** `approves` is the held move that a moderator is carrying out. */
export async function movePage(visit: Visit, move: PageMove, approves?: Draft): Promise<Outcome> {
  const [from, to] = [parseTitle(move.title), parseTitle(move.to)];
  if (isRefusal(from)) return from;
  if (isRefusal(to)) return to;

  return submit(visit, {
    action: "move",
    ...(approves
      ? { right: "review", throttle: null, approves }
      : { right: "move", throttle: "move" }),
    title: from,
    pages: [from, to],
    summary: move.summary || `Moved to ${to}`.slice(0, 500),
    paths: [from, to].map((title) => pagePath(visit.settings.site.pagesFolder, title)),
    prepare: (entries) => filesOfMove(visit, from, to, entries),
  });
}
