/** Points the "Edit page" links of a Starlight site at the wiki. */
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { ViteUserConfig } from "astro";
import { decodeText } from "../core/decode-text.ts";
import { placesOf, SETTINGS_PATH } from "../core/paths.ts";
import { isRefusal } from "../core/refusal.ts";
import { parseSettings } from "../settings/parse.ts";

/** Its route middleware. Starlight offers another integration no way to change its options. */
const MIDDLEWARE = "\0virtual:starlight/route-middleware";

/** Whether the site's own repository has Hedgerow's settings, and they name Astro as the generator. */
export function editsOwnPages(folder: string): boolean {
  const file = placesOf(SETTINGS_PATH)
    .map((path) => join(folder, path))
    .find((path) => existsSync(path));
  const parsed = file && parseSettings(decodeText(readFileSync(file)));
  if (parsed && !isRefusal(parsed)) return parsed.settings.site.generator === "astro";
  const isTop = existsSync(join(folder, ".git")) || dirname(folder) === folder;
  return !isTop && editsOwnPages(dirname(folder));
}

/** A page whose front matter sets `editUrl`, to an address or to false, keeps its choice. */
export function editLinkPlugin(base: string): NonNullable<ViteUserConfig["plugins"]>[number] {
  const middleware = `({ locals: { starlightRoute: route } }) => {
    const { data, filePath } = route.entry;
    if (data.editUrl !== true || !filePath) return;
    route.editUrl = ${JSON.stringify(`${base}/edit-file/`)} + filePath.split("/").map(encodeURIComponent).join("/");
  }`;
  return {
    name: "hedgerow:edit-link",
    transform: (code, id) =>
      id === MIDDLEWARE ? `${code}\nrouteMiddleware.unshift(${middleware});` : null,
  };
}
