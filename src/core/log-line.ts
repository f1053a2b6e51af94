/** One JSON line in the platform's function log. Never pass a secret or page text. */
export function logRefusal(code: string, fields: Record<string, unknown> = {}): void {
  console.log(JSON.stringify({ event: "refusal", code, ...fields }));
}

export function logFault(during: string, error: unknown): void {
  const message = error instanceof Error ? error.message : String(error);
  // Upstash's errors quote the whole command, which may hold an address or a password hash.
  const reason = message.replace(/, command was:[^]*/, "").slice(0, 300);
  console.error(JSON.stringify({ event: "fault", during, reason }));
}
