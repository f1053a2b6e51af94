import { z } from "zod";

export interface Failure {
  /** No answer in time; a broken connection or a 5xx; any other status. */
  failure: "hang" | "error" | "refusal";
  /** Zero without an answer. */
  status: number;
  headers: Record<string, unknown>;
  message: string;
}

const answered = z.object({
  response: z.object({ status: z.number(), headers: z.record(z.string(), z.unknown()) }),
});

/** Octokit's error carries the request and its token, so only these parts go further. */
export function failureOf(error: unknown, timedOut: boolean): Failure {
  const response = answered.safeParse(error).data?.response;
  if (!response) {
    return { failure: timedOut ? "hang" : "error", status: 0, headers: {}, message: "" };
  }
  const message = error instanceof Error ? error.message.slice(0, 200) : "";
  return { failure: response.status >= 500 ? "error" : "refusal", ...response, message };
}

/** Seconds, by the order of GitHub's own advice. Undefined when this is no rate limit. */
export function waitAskedBy(
  { status, headers, message }: Failure,
  now: number,
): number | undefined {
  // No limit of GitHub's lasts longer than an hour.
  const within = (seconds: number): number => Math.min(3600, Math.max(1, Math.ceil(seconds)));
  const retryAfter = Number(headers["retry-after"]);
  if (Number.isFinite(retryAfter)) return within(retryAfter);
  if (status !== 403 && status !== 429) return undefined;
  const reset = Number(headers["x-ratelimit-reset"]);
  if (headers["x-ratelimit-remaining"] === "0" && reset > 0) return within(reset - now / 1000);
  return status === 429 || /rate limit/i.test(message) ? 60 : undefined;
}

/**
 * These statuses find fault with the request itself: its form, its size or its address. A 401 or
 * 403 is about the token, and ends when the owner mends it, like any outage.
 */
export function isPermanent({ status }: Failure): boolean {
  return [400, 413, 414, 415, 431].includes(status);
}

export function describeFailure({ failure, status }: Failure, wait: number | undefined): string {
  if (failure === "hang") return "GitHub did not answer in time.";
  if (status === 0) return "GitHub cannot be reached.";
  if (wait !== undefined) return `GitHub answered ${status} and asks for a wait of ${wait} s.`;
  if (status === 401) return "GitHub rejects HEDGEROW_GITHUB_TOKEN: it is wrong or has expired.";
  if (status === 403) {
    return 'GitHub forbids this. HEDGEROW_GITHUB_TOKEN needs "Contents: read and write", on a repository that is not archived. To open pull requests it needs "Pull requests: read and write" too.';
  }
  if (status === 414) return "The title is too long for GitHub. Move the page to a shorter one.";
  return `GitHub answered ${status}.`;
}
