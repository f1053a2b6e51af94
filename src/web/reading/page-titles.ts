import { titleOfPath } from "../../core/paths.ts";
import { FOOTER_TITLE, SIDEBAR_TITLE } from "../../wiki/article.ts";

export async function allTitles({ backend, settings }: App.Locals): Promise<string[]> {
  const entries = await backend.catalog.all();
  return entries.flatMap(({ path }) => titleOfPath(settings.site.pagesFolder, path) ?? []);
}

/** Leaves out the sidebar and the footer, which are parts of other pages. */
export async function articleTitles(locals: App.Locals): Promise<string[]> {
  return (await allTitles(locals)).filter(
    (title) => ![SIDEBAR_TITLE, FOOTER_TITLE].includes(title),
  );
}
