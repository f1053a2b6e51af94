import { refuse, type Refusal } from "../core/refusal.ts";
import type { Backend } from "../storage/backend.ts";
import { onlyReads } from "./cross-site.ts";

/** A deploy that has been replaced serves strangers who read, and nobody else. */
export function refuseOnOldDeploy(backend: Backend, request: Request): Refusal | null {
  if (!backend.variable("HEDGEROW_OLD_DEPLOY")) return null;
  const hasToken = /^bearer\b/i.test(request.headers.get("authorization") ?? "");
  if (onlyReads(request) && !hasToken) return null;
  const site = backend.variable("URL") ?? "the wiki's own address";
  return refuse("forbidden", `This is an old deploy of the wiki, and is read-only. Go to ${site}`);
}
