import type { APIRoute } from "astro";
import { cacheFor } from "../../http/cache-headers.ts";
import { isRefusal } from "../../../core/refusal.ts";
import { titleIn } from "../../urls.ts";
import { serveUpload, uploadTags } from "../../../wiki/upload.ts";

export const GET: APIRoute = async ({ request, locals }) => {
  const name = titleIn(request);
  if (isRefusal(name)) return new Response(`${name.message}\n`, { status: 400 });
  const response = await serveUpload(locals.backend, name);
  cacheFor(response.headers, uploadTags(name));
  return response;
};
