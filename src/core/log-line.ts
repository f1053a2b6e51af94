type Coded = { code: string };

/** One JSON line in the platform's function log. Never pass a secret or page text. */
export function logRefusal(code: string, fields: Record<string, unknown> = {}): void {
  console.log(JSON.stringify({ event: "refusal", code, ...fields }));
}

const awaitingReply = new WeakSet<Coded>();

/** Logs a refusal where its details are known, so that its reply does not log it again. */
export function logRefusalEarly(refusal: Coded, fields: Record<string, unknown>): void {
  awaitingReply.add(refusal);
  logRefusal(refusal.code, fields);
}

/** For each refusal that is sent. A page that is not there is no news. */
export function logRefusalSent(refusal: Coded): void {
  if (!awaitingReply.delete(refusal) && refusal.code !== "not-found") logRefusal(refusal.code);
}

/** What went wrong, fit to be logged or shown to an operator. */
export function reasonOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  // Upstash's errors quote the whole command, which may hold an address or a password hash.
  return message.replace(/, command was:[^]*/, "").slice(0, 300);
}

export function logFault(during: string, error: unknown): void {
  console.error(JSON.stringify({ event: "fault", during, reason: reasonOf(error) }));
}
