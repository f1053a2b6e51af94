import { wikiUrl } from "../../urls.ts";

/**
 * An article runs no script, so it cannot drop the draft that was just saved. The server names that
 * draft in this cookie, and the editor drops it when it is next opened.
 */
export const SAVED_DRAFT_COOKIE = {
  name: "hedgerow_saved",
  options: { path: wikiUrl("/edit/"), sameSite: "strict", maxAge: 30 * 24 * 60 * 60 },
} as const;
