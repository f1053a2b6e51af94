/** What the account pages share. */
import type { APIContext } from "astro";
import { setCookies, type Cookie } from "../../../accounts/cookies.ts";
import { anonymousEditor } from "../../../accounts/identify.ts";
import { sessionCookies, type Session } from "../../../accounts/session.ts";
import { clientAddress } from "../../../core/client-address.ts";
import { wikiUrl } from "../../urls.ts";
import type { Visit } from "../../../accounts/visit.ts";

type Page = Pick<APIContext, "request" | "url" | "locals">;

export type Form = Record<string, string>;

/** Signing in or up is a stranger's act, whatever cookie came along, and is limited as one. */
export async function strangerVisit({ locals, request }: Page): Promise<Visit> {
  const { backend, settings } = locals;
  const address = clientAddress(locals.netlify.context.ip, request.headers, (name) =>
    backend.variable(name),
  );
  const editor = await anonymousEditor({ backend, settings, address });
  return { backend, settings, editor };
}

/** Null unless a form was posted. A body that is no form reads as an empty one. */
export async function postedForm({ request }: Page): Promise<Form | null> {
  if (request.method !== "POST") return null;
  const data = await request.formData().catch(() => new FormData());
  return Object.fromEntries(
    [...data].flatMap(([name, value]) => (typeof value === "string" ? [[name, value]] : [])),
  );
}

export function redirectWith({ url }: Page, location: string, cookies: Cookie[]): Response {
  const headers = new Headers({ location });
  setCookies(headers, url, cookies);
  return new Response(null, { status: 303, headers });
}

export async function enter(page: Page, session: Session, location: string): Promise<Response> {
  const { secret, db } = page.locals.backend;
  return redirectWith(page, location, await sessionCookies(session, secret, db.clock()));
}

/** A link to another account page that keeps the return address. */
export function withNext(path: string, next: string): string {
  return next === wikiUrl("/") ? path : `${path}?next=${encodeURIComponent(next)}`;
}
