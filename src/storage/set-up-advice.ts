import { StoreUnavailable } from "./content-store.ts";

/** Names each variable that is missing or wrong, and never its value. */
export class EnvironmentError extends Error {}

const WHERE =
  "On Netlify, set variables under Project configuration > Environment variables, then deploy again.";
export const REDIS_URL = "Copy the REST URL from Upstash. It starts with https://, not redis://.";
export const REDIS_TOKEN = "Copy the REST token from Upstash, and not the read-only one.";

function problemOf(error: unknown): string | null {
  if (!(error instanceof Error)) return null;
  if (error instanceof EnvironmentError) return error.message;
  // The GitHub store names a variable only when GitHub has turned it down.
  if (error instanceof StoreUnavailable) {
    return /\bHEDGEROW_GITHUB_/.test(error.message) ? error.message : null;
  }
  if (
    error.name === "UpstashError" &&
    /^(Command failed: )?(WRONGPASS|NOPERM|Unauthorized)/.test(error.message)
  ) {
    return `UPSTASH_REDIS_REST_TOKEN is turned down by Upstash. ${REDIS_TOKEN}`;
  }
  // A visitor's request makes no other bare `fetch` whose failure gets this far.
  if ((error.cause as NodeJS.ErrnoException | undefined)?.code === "ENOTFOUND") {
    return `UPSTASH_REDIS_REST_URL names no host; was the database deleted? ${REDIS_URL}`;
  }
  return null;
}

/** What to tell anyone about a fault that a variable explains; null for every other fault. */
export function setUpAdvice(error: unknown): string | null {
  const problem = problemOf(error);
  return problem && `This wiki is not set up correctly.\n${problem}\n${WHERE}`;
}
