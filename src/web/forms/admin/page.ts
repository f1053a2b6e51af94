import type { AstroGlobal } from "astro";
import { z } from "zod";
import { requireRight } from "../../../accounts/rights.ts";
import { applyRefusal } from "../../http/page-refusal.ts";
import { wikiUrl } from "../../urls.ts";
import type { Right } from "../../../core/editor.ts";
import { isRefusal, refuse, type Refusal } from "../../../core/refusal.ts";
import type { Visit } from "../../../accounts/visit.ts";

/** What an action tells the person, and where it sends them if not back to the same page. */
export interface Done {
  message: string;
  to?: string;
  /** Shown once, in this reply alone, and never put in a cookie. */
  secret?: string;
}

/** A posted form. `text` gives "" for a field that was not sent. */
export interface Form {
  text(name: string): string;
  all(name: string): string[];
}

export type Actions = Record<string, (visit: Visit, form: Form) => Promise<Done | Refusal>>;

export interface AdminPage {
  visit: Visit;
  done: Done | null;
  refusal: Refusal | null;
  /** The form that was refused, so that the page can give back what was typed. */
  refused: Form | null;
}

const NOTICE_COOKIE = "hedgerow_notice";
const NOTICE_BYTES = 3000;
const COOKIE_OPTIONS = { path: wikiUrl("/admin"), httpOnly: true, sameSite: "strict" } as const;

export function formOf(data: FormData | URLSearchParams): Form {
  const all = (name: string): string[] =>
    data.getAll(name).filter((value) => typeof value === "string");
  return { all, text: (name) => all(name)[0] ?? "" };
}

const proposedSchema = z.object({ status: z.literal("proposed"), url: z.string() });

/** Turns an operation's result into an action's. */
export function said<T>(
  result: T | Refusal,
  done: string | ((result: T) => string | Done),
): Done | Refusal {
  if (isRefusal(result)) return result;
  const proposed = proposedSchema.safeParse(result).data;
  if (proposed)
    return { message: `Proposed in ${proposed.url}. It takes effect once that is merged.` };
  const told = typeof done === "string" ? done : done(result);
  return typeof told === "string" ? { message: told } : told;
}

/** For reads whose right `openAdminPage` has checked already. */
export function granted<T>(result: T | Refusal): T {
  if (isRefusal(result)) throw new Error(result.message);
  return result;
}

function turnAway(astro: AstroGlobal, { code }: Refusal): Response | Promise<Response> {
  if (code === "unavailable") throw new Error("The editor could not be identified.");
  if (code !== "unauthenticated")
    return astro.rewrite(new Request(new URL(wikiUrl("/admin/no-access"), astro.url)));
  return astro.redirect(
    wikiUrl(`/login?next=${encodeURIComponent(astro.url.pathname + astro.url.search)}`),
    303,
  );
}

/** A browser drops a cookie over 4 KiB, as sent: percent-encoded. */
export function fitNotice(message: string): string {
  let bytes = 0;
  const characters = Array.from(message.toWellFormed());
  const end = characters.findIndex(
    (one) => (bytes += encodeURIComponent(one).length) > NOTICE_BYTES,
  );
  return end < 0 ? characters.join("") : `${characters.slice(0, end).join("")}…`;
}

function takeNotice({ cookies }: AstroGlobal): Done | null {
  const message = cookies.get(NOTICE_COOKIE)?.value;
  if (!message) return null;
  cookies.delete(NOTICE_COOKIE, COOKIE_OPTIONS);
  return { message };
}

/**
 * Admits someone with any of the rights, and runs the action that a posted form names in `do`.
 * Success redirects, so that reloading the page does not repeat it.
 */
export async function openAdminPage(
  astro: AstroGlobal,
  rights: Right[],
  actions: Actions = {},
): Promise<AdminPage | Response> {
  const visit = await astro.locals.visit();
  if (isRefusal(visit)) return turnAway(astro, visit);
  const [denied, ...others] = rights.map((right) => requireRight(visit.editor, right));
  if (denied && !others.includes(null)) return turnAway(astro, denied);
  const page: AdminPage = { visit, done: null, refusal: null, refused: null };
  if (astro.request.method !== "POST") return { ...page, done: takeNotice(astro) };

  const form = formOf(await astro.request.formData().catch(() => new FormData()));
  const action = Object.hasOwn(actions, form.text("do")) ? actions[form.text("do")] : undefined;
  const result = action
    ? await action(visit, form)
    : refuse("invalid-request", "The form names no action of this page.");
  if (isRefusal(result)) {
    applyRefusal(astro.response, result);
    return { ...page, refusal: result, refused: form };
  }
  if (result.secret) return { ...page, done: result };
  astro.cookies.set(NOTICE_COOKIE, fitNotice(result.message), {
    ...COOKIE_OPTIONS,
    maxAge: 60,
  });
  return astro.redirect(result.to ?? astro.url.pathname + astro.url.search, 303);
}

/** What the fields of `term-fields.astro` sent. */
export function termIn(form: Form): { reason: string; hours: string } {
  return { reason: form.text("reason"), hours: form.text("hours") };
}
