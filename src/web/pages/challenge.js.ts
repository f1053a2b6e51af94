import type { APIRoute } from "astro";
// oxlint-disable-next-line import/default -- Vite makes this export.
import scriptUrl from "../client/challenge.ts?worker&url";

// The edge cannot know Astro's hashed file names, so its pages link to a fixed one.
export const prerender = true;

export const GET: APIRoute = () =>
  new Response(`import ${JSON.stringify(scriptUrl)};\n`, {
    headers: { "content-type": "text/javascript; charset=utf-8" },
  });
