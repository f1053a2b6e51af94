import type { APIContext } from "astro";
import { z } from "zod";
import { checkWrite } from "../../accounts/write-access.ts";
import { refuseFault } from "../../storage/refuse-fault.ts";
import { unixNewlines } from "../../core/decode-text.ts";
import type { Editor } from "../../core/editor.ts";
import { isMdx } from "../../core/paths.ts";
import { isRefusal, type Refusal } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import { savePage } from "../../editing/operations/save-page.ts";
import { checkPageText } from "../../editing/write.ts";
import { throttle } from "../../editing/limits/throttle.ts";
import { renderPreview, type Article } from "../../wiki/article.ts";
import { readPage, readRevision, type Page } from "../../wiki/page.ts";
import { outcomeUrl, titleIn } from "../urls.ts";
import { combineTexts } from "../changes/combine.ts";
import { sectionIn, sectionText, wholeText } from "./edit-section.ts";
import { readForm } from "./form-fields.ts";
import { refuseOldText } from "../changes/old-text-access.ts";
import { SAVED_DRAFT_COOKIE } from "../client/editor/draft-cookie.ts";

const fieldsSchema = z.object({
  // With no default: a form that lost its text must not blank the page.
  text: z.string("The form came without the page's text.").transform(unixNewlines),
  summary: z.string().default(""),
  /** Empty for a new page. */
  baseRevision: z.string().default(""),
  /** Empty for the whole page. A form without it is about the section in its address. */
  section: z.string().optional(),
  /** After a conflict, the revision that the text was first based on. */
  firstRevision: z.string().optional(),
  /** Only tells the preview in the browser how to read the text. */
  mdx: z.coerce.boolean().optional(),
  /** Names the copy that the browser keeps. */
  draft: z.string().max(40).catch(""),
  intent: z.enum(["save", "preview", "changes", "combine"]).catch("save"),
});
type Fields = z.infer<typeof fieldsSchema> & { section: string };

export interface EditForm extends Pick<Fields, "text" | "summary" | "baseRevision" | "section"> {
  title: string;
  /** Null for the form as first opened. */
  intent: Fields["intent"] | null;
  firstRevision?: string | undefined;
  mdx?: boolean | undefined;
  /** The whole page, of which `text` may be one section. */
  pageText?: string | undefined;
  editor?: Editor;
  /** Why what was sent was refused. */
  refusal?: Refusal;
  /** Why a save would be refused, told before anyone types. */
  warning?: Refusal | null;
  preview?: Article;
  /** The text to compare the typed one with. */
  original?: string;
}

export async function openEditForm({ locals, request }: APIContext): Promise<EditForm | Refusal> {
  const title = titleIn(request);
  if (isRefusal(title)) return title;
  const visit = await locals.visit();
  const [page, warning] = await Promise.all([
    readPage(locals.backend, locals.settings, title),
    isRefusal(visit)
      ? visit
      : checkWrite(visit, "edit", [title]).catch((error) =>
          refuseFault("opening the editor", error),
        ),
  ]);
  const section = sectionIn(request);
  const text = sectionText(page, section);
  if (isRefusal(text)) return text;
  return {
    title: page?.title ?? title,
    intent: null,
    mdx: isMdx(page?.path ?? ""),
    pageText: page?.text,
    text,
    section,
    summary: "",
    baseRevision: page?.revision ?? "",
    warning,
    ...(!isRefusal(visit) && { editor: visit.editor }),
  };
}

async function save(
  { cookies, locals, redirect }: APIContext,
  visit: Visit,
  title: string,
  fields: Fields,
): Promise<Response | Partial<EditForm>> {
  const { summary, baseRevision, draft } = fields;
  const text = await wholeText(locals, visit, title, fields);
  if (isRefusal(text)) return { refusal: text };
  const outcome = await savePage(visit, {
    title,
    text,
    summary,
    baseRevision: baseRevision || null,
  });
  if (isRefusal(outcome)) {
    if (!outcome.conflict) return { refusal: outcome };
    // The author is now shown the other side, so their next save starts from it.
    const current = outcome.conflict.currentRevision ?? "";
    // Sections may be numbered differently there, so the form goes on with the whole page.
    return {
      refusal: outcome,
      text,
      section: "",
      baseRevision: current,
      firstRevision: baseRevision,
    };
  }
  if (draft && (outcome.status === "saved" || outcome.status === "proposed"))
    cookies.set(SAVED_DRAFT_COOKIE.name, draft, SAVED_DRAFT_COOKIE.options);
  return redirect(outcomeUrl(title, outcome), 303);
}

/** Everything that the form can do but save. It costs as much as a save, so it is throttled too. */
async function look(
  locals: App.Locals,
  visit: Visit,
  title: string,
  fields: Fields,
): Promise<Partial<EditForm>> {
  const { backend, settings } = visit;
  const { intent, text } = fields;
  const refusal = checkPageText(text) ?? (await throttle(visit, "preview"));
  if (refusal) return { refusal };
  if (intent === "preview")
    return { preview: await renderPreview(backend, settings, { title, text }) };

  const pageAt = async (revision: string): Promise<Page | null> => {
    const page = await readRevision(backend, settings, title, revision);
    return !page || (await refuseOldText(locals, page)) ? null : page;
  };
  const original = sectionText(await pageAt(fields.baseRevision), fields.section);
  if (isRefusal(original)) return { refusal: original };
  if (intent === "changes") return { original };
  return {
    text: combineTexts((await pageAt(fields.firstRevision ?? ""))?.text ?? "", text, original),
    firstRevision: undefined,
  };
}

/** Whatever goes wrong once the form is read, the reply holds the text that was typed. */
export async function submitEditForm(context: APIContext): Promise<EditForm | Refusal | Response> {
  const sent = await readForm(context.request, fieldsSchema);
  if (isRefusal(sent)) return sent;
  const fields = { ...sent, section: sent.section ?? sectionIn(context.request) };
  const title = titleIn(context.request);
  if (isRefusal(title)) return { ...fields, title: "Untitled", refusal: title };
  const visit = await context.locals.visit();
  if (isRefusal(visit)) return { ...fields, title, refusal: visit };

  const work =
    fields.intent === "save"
      ? save(context, visit, title, fields)
      : look(context.locals, visit, title, fields);
  const result = await work.catch((error: unknown) => ({ refusal: refuseFault("editing", error) }));
  return result instanceof Response
    ? result
    : { ...fields, title, editor: visit.editor, ...result };
}
