import { findProtections, refuseProtected } from "../../accounts/protection.ts";
import { titleOfPath } from "../../core/paths.ts";
import { isRefusal, type Refusal } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import type { CatalogEntry } from "../../storage/catalog.ts";
import type { Draft } from "../draft.ts";
import { checkSources } from "./link-step.ts";
import { checkNewPaths } from "./title-length.ts";
import { draftOf, type Write } from "../write.ts";

/** Has the operation work out its files. Any that it could not name beforehand are checked now. */
export async function prepareDraft(
  visit: Visit,
  write: Write,
  entries: (CatalogEntry | null)[],
): Promise<Draft | Refusal> {
  const prepared = await write.prepare(entries);
  if (isRefusal(prepared)) return prepared;
  if (Array.isArray(prepared))
    return checkNewPaths(write.action, prepared, entries) ?? draftOf(visit, write, prepared);

  const paths = prepared.files.map(({ path }) => path);
  const titles = paths.map((path) => titleOfPath(visit.settings.site.pagesFolder, path) ?? path);
  const barred =
    checkSources(visit, { action: write.action, paths }) ??
    refuseProtected(visit.editor, await findProtections(visit.backend.db, titles));
  return barred ?? { ...(await draftOf(visit, write, prepared.files)), ...prepared };
}
