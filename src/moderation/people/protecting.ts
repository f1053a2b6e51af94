import { z } from "zod";
import { contentTag } from "../../core/cache-tags.ts";
import { logFault } from "../../core/log-line.ts";
import { pagePath } from "../../core/paths.ts";
import { isRefusal, refuse, type Refusal } from "../../core/refusal.ts";
import { parseTitle } from "../../core/title.ts";
import type { Visit } from "../../accounts/visit.ts";
import { rankOf } from "../../accounts/groups.ts";
import {
  allProtections,
  deleteProtection,
  PROTECTION_GROUPS,
  putProtection,
  type Protection,
} from "../../accounts/protection.ts";
import { requireRight } from "../../accounts/rights.ts";
import { checkWrite } from "../../accounts/write-access.ts";
import { admit, logAction } from "./authority.ts";
import { expiryAfter, termFields } from "./term.ts";

const protectionSchema = z.strictObject({
  title: z.string("Give a title."),
  group: z
    .enum(["", ...PROTECTION_GROUPS], `Use ${PROTECTION_GROUPS.join(", ")}, or null for none.`)
    .nullable(),
  ...termFields,
});

/** The cached info page names the protection. A stale one misleads, but lets no edit through. */
async function refreshInfoPage({ backend, settings }: Visit, title: string): Promise<void> {
  try {
    await backend.purge([contentTag(pagePath(settings.site.pagesFolder, title))]);
  } catch (error) {
    logFault("purging the CDN", error);
  }
}

export async function listProtections(
  visit: Visit,
): Promise<{ protections: Protection[] } | Refusal> {
  const lacking = requireRight(visit.editor, "protect");
  return lacking ?? { protections: await allProtections(visit.backend.db) };
}

/** A null or empty `group` lifts it. Nobody can set or lift protection above their own group. */
export async function setProtection(
  visit: Visit,
  input: unknown,
): Promise<{ protection: Protection | null } | Refusal> {
  const wanted = admit(visit, "protect", protectionSchema, input);
  if (isRefusal(wanted)) return wanted;
  const title = parseTitle(wanted.title);
  if (isRefusal(title)) return title;
  const barred = await checkWrite(visit, "protect", [title]);
  if (barred) return barred;

  const { db } = visit.backend;
  const { group, reason, hours } = wanted;
  if (!group) {
    await deleteProtection(db, title);
    await refreshInfoPage(visit, title);
    await logAction(visit, "unprotect", { page: title, details: { reason } });
    return { protection: null };
  }
  if (rankOf([group]) > rankOf(visit.editor.groups)) {
    return refuse("forbidden", "You cannot protect a page against your own group.");
  }
  const created = db.clock();
  const expires = expiryAfter(hours, created);
  const protection = { title, group, reason, expires, created, by: visit.editor.name };
  await putProtection(db, protection);
  await refreshInfoPage(visit, title);
  const details = { group, reason, hours: hours ?? "no end" };
  await logAction(visit, "protect", { page: title, details });
  return { protection };
}
