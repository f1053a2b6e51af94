import type { APIRoute } from "astro";
import styles from "../styles/challenge.css?inline";

// The edge cannot know Astro's hashed file names, so its pages link to a fixed one.
export const prerender = true;

export const GET: APIRoute = () =>
  new Response(styles, { headers: { "content-type": "text/css; charset=utf-8" } });
