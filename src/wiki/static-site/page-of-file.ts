import { titleOfPath } from "../../core/paths.ts";
import { refuse, type Refusal } from "../../core/refusal.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Backend } from "../../storage/backend.ts";

/**
 * A site in a subfolder of its repository may name its files from there, as `docs/a.md` for
 * `website/docs/a.md`. Gives the path from the repository's root.
 */
function fromRoot(pagesFolder: string, path: string): string {
  const folders = pagesFolder.split("/");
  const start = folders.findIndex((_, at) => path.startsWith(`${folders.slice(at).join("/")}/`));
  return [...folders.slice(0, Math.max(0, start)), path].join("/");
}

/** The title of the page that a generator's "edit this page" link names by its file. */
export async function titleOfFile(
  { catalog }: Backend,
  { site: { pagesFolder } }: Settings,
  given: string,
): Promise<string | Refusal> {
  const path = fromRoot(pagesFolder, given);
  if (titleOfPath(pagesFolder, path) === null) {
    const message = `"${given}" cannot be edited here. Pages are the .md and .mdx files in "${pagesFolder}".`;
    return refuse("not-found", message);
  }
  const [entry] = await catalog.find([path]);
  return (
    (entry && titleOfPath(pagesFolder, entry.path)) ??
    refuse(
      "not-found",
      `There is no file "${path}". It may have been moved since the site was built.`,
    )
  );
}
