import type { APIRoute } from "astro";
import { cacheFor } from "../http/cache-headers.ts";
import { TAG_ANY_TITLE } from "../../core/cache-tags.ts";
import { titleOfPath } from "../../core/paths.ts";
import { uploadNameOf } from "../../wiki/upload-name.ts";

/** Every page and upload, so that the editor can complete and resolve links by itself. */
export const GET: APIRoute = async ({ locals: { backend, settings } }) => {
  const paths = (await backend.catalog.all())
    .map(({ path }) => path)
    .filter((path) => uploadNameOf(path) ?? titleOfPath(settings.site.pagesFolder, path));
  const response = Response.json(paths);
  cacheFor(response.headers, [TAG_ANY_TITLE]);
  return response;
};
