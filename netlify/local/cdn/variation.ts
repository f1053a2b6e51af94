import type { Call } from "../exchange.ts";
import { listIn, splitPair } from "./lifetime.ts";

/** What, besides the path, tells one cached copy from another. */
export interface Variation {
  /** Null for the whole query. */
  query: string[] | null;
  headers: string[];
  cookies: string[];
}

export function variationOf(reply: Headers): Variation {
  const instructions = new Map(listIn(reply.get("netlify-vary")).map(splitPair));
  const names = (kind: string): string[] => listIn(instructions.get(kind) ?? null, "|");
  return {
    query: instructions.get("query") === undefined ? null : names("query"),
    headers: [
      ...listIn(reply.get("vary")),
      ...names("header"),
      // Finer than Netlify's groups of languages, which is safe.
      ...(instructions.has("language") ? ["accept-language"] : []),
    ],
    cookies: names("cookie"),
  };
}

export function pathKey({ url }: Call): string {
  return url.host + url.pathname;
}

export function copyKey(call: Call, variation: Variation): string {
  const cookies = new Map(listIn(call.headers.get("cookie"), ";").map(splitPair));
  return JSON.stringify([
    pathKey(call),
    variation.query?.map((name) => call.url.searchParams.getAll(name)) ?? call.url.search,
    variation.headers.map((name) => call.headers.get(name)),
    variation.cookies.map((name) => cookies.get(name)),
  ]);
}
