import type { APIRoute } from "astro";
import { cacheFor } from "../app/cache-headers.ts";
import { TAG_ANY_TITLE } from "../core/cache-tags.ts";
import { titleOfPath, uploadPath } from "../core/paths.ts";

/** Every page and upload, so that the editor can complete and resolve links by itself. */
export const GET: APIRoute = async ({ locals: { backend, settings } }) => {
  const paths = (await backend.catalog.all())
    .map(({ path }) => path)
    .filter(
      (path) => path.startsWith(uploadPath("")) || titleOfPath(settings.site.pagesFolder, path),
    );
  const response = Response.json(paths);
  cacheFor(response.headers, [TAG_ANY_TITLE]);
  return response;
};
