import type { Answer } from "../exchange.ts";

export interface Lifetime {
  freshMs: number;
  /** For this long after that, the copy is served while a new one is fetched. */
  staleMs: number;
}

/** The most specific one that is present decides alone. */
const CONTROL_HEADERS = ["netlify-cdn-cache-control", "cdn-cache-control", "cache-control"];

export function listIn(value: string | null, separator = ","): string[] {
  return (value ?? "")
    .split(separator)
    .map((item) => item.trim())
    .filter(Boolean);
}

/** Splits `name=value` at its first equals sign. */
export function splitPair(pair: string): [name: string, value: string | undefined] {
  const at = pair.indexOf("=");
  return at < 0 ? [pair, undefined] : [pair.slice(0, at), pair.slice(at + 1)];
}

/** Null when the reply may not be kept. A cookie is no obstacle, so tests can catch a shared one. */
export function lifetimeOf({ status, headers }: Answer): Lifetime | null {
  if (status >= 500 || status === 206 || status === 304) return null;
  if (listIn(headers.get("vary")).includes("*")) return null;
  const control = CONTROL_HEADERS.map((name) => headers.get(name)).find(Boolean) ?? "";
  const directives = new Map(listIn(control.toLowerCase()).map(splitPair));
  if (["private", "no-store", "no-cache"].some((name) => directives.has(name))) return null;
  const milliseconds = (seconds?: string): number => (Number(seconds) || 0) * 1000;
  const freshMs = milliseconds(directives.get("s-maxage") ?? directives.get("max-age"));
  const staleMs = milliseconds(directives.get("stale-while-revalidate"));
  return freshMs + staleMs > 0 ? { freshMs, staleMs } : null;
}
