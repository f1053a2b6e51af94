import { mayContact } from "../core/reach.ts";
import type { Backend } from "./backend.ts";

export function isLoopback({ hostname }: URL): boolean {
  return mayContact(hostname, false);
}

/** A service's URL, or null if it is unset, malformed, or out of bounds for an offline wiki. */
export function reachableUrl(backend: Backend, text: string | undefined): URL | null {
  const url = URL.parse(text ?? "");
  return url && mayContact(url.hostname, backend.online) ? url : null;
}
