/** One JSON line in the platform's function log. Never pass a secret or page text. */
export function logRefusal(code: string, fields: Record<string, unknown> = {}): void {
  console.log(JSON.stringify({ event: "refusal", code, ...fields }));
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
