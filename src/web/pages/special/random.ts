import type { APIRoute } from "astro";
import { titleUrl, wikiUrl } from "../../urls.ts";
import { articleTitles } from "../../reading/page-titles.ts";

export const GET: APIRoute = async ({ locals, redirect }) => {
  const titles = await articleTitles(locals);
  const title = titles[Math.floor(Math.random() * titles.length)];
  return redirect(title === undefined ? wikiUrl("/") : titleUrl("wiki", title));
};
