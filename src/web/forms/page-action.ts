import type { AstroGlobal } from "astro";
import { z } from "zod";
import { checkWrite } from "../../accounts/write-access.ts";
import { applyRefusal } from "../http/page-refusal.ts";
import type { Right } from "../../core/editor.ts";
import { isRefusal, type Refusal } from "../../core/refusal.ts";
import { parseTitle } from "../../core/title.ts";
import type { Visit } from "../../accounts/visit.ts";
import type { Reverted } from "../../editing/operations/revert.ts";
import { outcomeUrl } from "../urls.ts";
import { readForm } from "./form-fields.ts";

const fieldsSchema = z.object({
  summary: z.string().default(""),
  to: z.string().trim().default(""),
  summaryOnly: z.coerce.boolean().optional(),
});
type Fields = z.infer<typeof fieldsSchema>;

export interface ActionForm extends Fields {
  title: string;
  /** Why the form, once sent, was refused. */
  refusal: Refusal | null;
}

/** Something done to the page that `?title=` names, after a form that asks to confirm it. */
interface PageAction {
  right: Right;
  /** Gives an outcome, or the address to go on to. */
  perform(visit: Visit, input: Fields & { title: string }): Promise<Reverted | string>;
}

async function run(
  astro: AstroGlobal,
  action: PageAction,
): Promise<ActionForm | Refusal | Response> {
  const visit = await astro.locals.visit();
  if (isRefusal(visit)) return visit;
  const title = parseTitle(astro.url.searchParams.get("title") ?? "");
  if (astro.request.method !== "POST" || isRefusal(title)) {
    const denied = await checkWrite(visit, action.right, isRefusal(title) ? [] : [title]);
    return denied ?? (isRefusal(title) ? title : { title, summary: "", to: title, refusal: null });
  }
  const fields = await readForm(astro.request, fieldsSchema);
  if (isRefusal(fields)) return fields;
  const outcome = await action.perform(visit, { ...fields, title });
  if (isRefusal(outcome)) return { ...fields, title, refusal: outcome };
  return astro.redirect(
    typeof outcome === "string"
      ? outcome
      : outcomeUrl(outcome.title ?? (fields.to || title), outcome),
    303,
  );
}

/** A GET only ever shows the form, so no crawler or prefetch can change a page. */
export async function servePageAction(
  astro: AstroGlobal,
  action: PageAction,
): Promise<ActionForm | Refusal | Response> {
  const result = await run(astro, action);
  if (result instanceof Response) return result;
  const refusal = isRefusal(result) ? result : result.refusal;
  if (refusal) applyRefusal(astro.response, refusal);
  return result;
}
