/** The edit form's part in editing one section. A save is always of the whole page. */
import type { Visit } from "../../accounts/visit.ts";
import { unixNewlines } from "../../core/decode-text.ts";
import { isRefusal, refuse, type Refusal } from "../../core/refusal.ts";
import { throttle } from "../../editing/limits/throttle.ts";
import { isMdx } from "../../core/paths.ts";
import { readPage, readRevision, type Page } from "../../wiki/page.ts";
import { readSection, replaceSection } from "../../wiki/sections.ts";
import { refuseOldText } from "../changes/old-text-access.ts";

const NO_PAGE = { text: "", path: "" };
const SECTION_GONE = refuse(
  "edit-conflict",
  "The version of the page that this section came from is gone. Copy your text, and open the page again.",
);

const numberOf = (section: string): number => (/^\d{1,6}$/.test(section) ? Number(section) : NaN);

/** Empty for the whole page. */
export function sectionIn(request: Request): string {
  return new URL(request.url).searchParams.get("section") ?? "";
}

export function sectionText(page: Page | null, section: string): string | Refusal {
  const { text, path } = page ?? NO_PAGE;
  if (section === "") return text;
  const message = `This page has no section ${section.slice(0, 20)}. It may have changed, so open it again.`;
  return readSection(text, numberOf(section), isMdx(path)) ?? refuse("not-found", message);
}

async function basePage(
  locals: App.Locals,
  visit: Visit,
  title: string,
  revision: string,
): Promise<Page | Refusal> {
  const { backend, settings } = visit;
  const current = await readPage(backend, settings, title);
  if (current?.revision === revision) return current;
  // Reading an older revision costs requests to the content store.
  const old =
    (await throttle(visit, "preview")) ?? (await readRevision(backend, settings, title, revision));
  if (isRefusal(old)) return old;
  // A conflict gives the whole text back, so it must be one that this editor may read.
  return !old || (await refuseOldText(locals, old)) ? SECTION_GONE : old;
}

/** The section is counted in the revision that the form showed, as headings may have come since. */
export async function wholeText(
  locals: App.Locals,
  visit: Visit,
  title: string,
  { text, section, baseRevision }: { text: string; section: string; baseRevision: string },
): Promise<string | Refusal> {
  if (section === "") return text;
  const base = baseRevision ? await basePage(locals, visit, title, baseRevision) : NO_PAGE;
  if (isRefusal(base)) return base;
  return (
    replaceSection(unixNewlines(base.text), numberOf(section), text, isMdx(base.path)) ??
    SECTION_GONE
  );
}
