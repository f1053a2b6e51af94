import { titleOfPath } from "../core/paths.ts";
import type { Settings } from "../settings/schema.ts";
import type { Backend } from "../storage/backend.ts";
import type { Move } from "../storage/commit-message.ts";
import { findPaths } from "./find-paths.ts";
import type { Reference } from "./markdown/document.ts";
import { pinLink } from "./markdown/pin-link.ts";
import { resolveReferences, type Resolution } from "./markdown/resolve.ts";
import { rewriteLinks, writtenLinks } from "./markdown/rewrite-links.ts";

const folderOf = (title: string): string => title.slice(0, title.lastIndexOf("/") + 1);

/** A page's text for a new folder: relative links and images that the move would break are pinned. */
export async function movedText(
  { catalog }: Backend,
  { site: { pagesFolder } }: Settings,
  { from, to, text }: { from: string; to: string; text: string },
): Promise<string> {
  if (folderOf(from) === folderOf(to)) return text;
  const links = writtenLinks(text);
  const references = new Map(
    links.map((link) => [link, { kind: "reference", ...link } satisfies Reference]),
  );
  const resolveAt = (title: string): Promise<Resolution> =>
    resolveReferences([...references.values()], {
      title,
      pagesFolder,
      find: (paths) => findPaths(catalog, paths),
    });
  const [before, after] = await Promise.all([resolveAt(from), resolveAt(to)]);
  return rewriteLinks(text, links, (link) => {
    const reference = references.get(link);
    const [was, is] = [before, after].map(({ targets }) => reference && targets.get(reference));
    return was?.exists && was.name !== is?.name ? pinLink(link, was) : null;
  });
}

/** The same for a text that was written at one path and is wanted at another. */
export function textForPath(
  backend: Backend,
  settings: Settings,
  { from, to }: Move,
  text: string,
): Promise<string> {
  const titleOf = (path: string): string => titleOfPath(settings.site.pagesFolder, path) ?? path;
  return movedText(backend, settings, { from: titleOf(from), to: titleOf(to), text });
}
