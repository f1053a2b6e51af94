import { pagePath } from "../../core/paths.ts";
import { isRefusal, type Refusal } from "../../core/refusal.ts";
import { parseTitle } from "../../core/title.ts";
import type { Visit } from "../../accounts/visit.ts";
import { foundPage, type FoundPage } from "../../wiki/page.ts";
import type { FileDraft } from "../draft.ts";
import type { Outcome } from "../outcome.ts";
import { submit } from "../pipeline.ts";
import type { Write } from "../write.ts";

interface PageWrite extends Pick<
  Write,
  "action" | "right" | "throttle" | "title" | "summary" | "baseRevision"
> {
  change(page: FoundPage): Promise<Omit<FileDraft, "path"> | Refusal>;
}

/** Submits a change to one page. */
export async function writePage(visit: Visit, write: PageWrite): Promise<Outcome> {
  const title = parseTitle(write.title);
  if (isRefusal(title)) return title;
  return submit(visit, {
    ...write,
    title,
    pages: [title],
    paths: [pagePath(visit.settings.site.pagesFolder, title)],
    async prepare([entry]) {
      const page = foundPage(visit.settings, title, entry);
      const change = await write.change(page);
      return isRefusal(change) ? change : [{ path: page.path, ...change }];
    },
  });
}
