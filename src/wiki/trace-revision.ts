import { pagePath, titleOfPath } from "../core/paths.ts";
import type { Settings } from "../settings/schema.ts";
import type { Backend } from "../storage/backend.ts";
import { fileSteps, followPage, pageSteps, rememberingHistory } from "./lineage.ts";
import type { HistorySource, Step } from "./lineage.ts";
import { foundPage, isRevision, type FoundPage, findPageOrDeleted } from "./page.ts";

export interface TracedRevision {
  /** The page's last change up to the revision. Its path is where the page was then. */
  step: Step;
  /** Where that page is now. If another has taken its place, the page that was asked for. */
  page: FoundPage;
  /** The page has been deleted since, whether or not another one has its title now. */
  deleted: boolean;
}

/** The page that a path finds, under whichever spelling it is stored. */
export async function pageAtPath(
  { catalog }: Backend,
  settings: Settings,
  path: string,
): Promise<FoundPage> {
  const [entry] = await catalog.find([path]);
  const title = titleOfPath(settings.site.pagesFolder, path);
  const page = foundPage(settings, title ?? path, entry);
  return page.entry || title === null ? page : { ...page, path };
}

async function findStep(
  source: HistorySource,
  [path, typedPath]: [string, string],
  revision: string,
): Promise<Step | null> {
  const former = new Set<string>();
  for await (const step of pageSteps(source, path)) {
    if (step.revision.startsWith(revision)) return step;
    if (step.movedFrom) former.add(step.movedFrom);
  }
  // The revision changed some other page, or one that had this title before.
  for (const candidate of new Set([path, typedPath, ...former])) {
    const { value: step } = await fileSteps(source, candidate, revision, 1).next();
    if (!step) continue;
    if (!former.has(candidate) || candidate === path) return step;
    const { moves } = await followPage(source, candidate, step.revision);
    if (moves.some(({ movedTo }) => movedTo === path)) return step;
  }
  return null;
}

/** Finds a revision by any title that its page has had. Null if no page of that title had it. */
export async function traceRevision(
  backend: Backend,
  settings: Settings,
  title: string,
  revision: string,
): Promise<TracedRevision | null> {
  if (!isRevision(revision)) return null;
  const source = rememberingHistory(backend.content);
  const asked = await findPageOrDeleted(backend, settings, title);
  const typedPath = pagePath(settings.site.pagesFolder, title, asked.path);
  const step = await findStep(source, [asked.path, typedPath], revision);
  if (!step) return null;
  const trail = await followPage(source, step.path, step.revision);
  const page = trail.replaced ? asked : await pageAtPath(backend, settings, trail.path);
  return { step, page, deleted: trail.replaced || page.entry?.path !== trail.path };
}
