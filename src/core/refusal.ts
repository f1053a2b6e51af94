import type { ZodError } from "zod";

export const HTTP_STATUS = {
  "invalid-request": 400,
  "invalid-title": 400,
  unauthenticated: 401,
  forbidden: 403,
  blocked: 403,
  protected: 403,
  "not-found": 404,
  "edit-conflict": 409,
  "too-large": 413,
  "spam-link": 422,
  "spam-text": 422,
  "invalid-list": 422,
  "rate-limited": 429,
  unavailable: 503,
} as const;

export type RefusalCode = keyof typeof HTTP_STATUS;

/** The other side of a conflict, with what an editor needs to try again. */
export interface Conflict {
  title: string;
  /** Null when the page was deleted in the meantime. */
  currentText: string | null;
  currentRevision: string | null;
}

export interface RefusalDetails {
  /** Seconds. */
  retryAfter?: number;
  /** The text that each blacklist rule matched. */
  matches?: string[];
  /** The offending links, whole. */
  links?: string[];
  /** Numbers of the lines that a list cannot keep, from 1. */
  lines?: number[];
  problems?: { line: number; text: string; message: string }[];
  /** Messages by dotted field name. */
  fields?: Record<string, string>;
  conflict?: Conflict;
}

/** A "no" is a returned value. Exceptions are for faults only. */
export interface Refusal extends RefusalDetails {
  status: "refused";
  code: RefusalCode;
  /** For a person: what happened and what to do next. Plain text. */
  message: string;
}

export function refuse(code: RefusalCode, message: string, details: RefusalDetails = {}): Refusal {
  return { status: "refused", code, message, ...details };
}

export function isRefusal(value: unknown): value is Refusal {
  return (
    typeof value === "object" && value !== null && "status" in value && value.status === "refused"
  );
}

export function refuseInvalid(error: ZodError): Refusal {
  const entries = error.issues.map(({ path, message }) => [path.join("."), message] as const);
  const message = entries.map(([field, text]) => (field ? `${field}: ${text}` : text)).join("; ");
  return refuse("invalid-request", message, { fields: Object.fromEntries(entries) });
}

/** The JSON API's form of a refusal. */
export function refusalResponse({ status: _status, ...error }: Refusal): Response {
  const headers = new Headers({ "cache-control": "no-store" });
  if (error.retryAfter !== undefined) headers.set("retry-after", String(error.retryAfter));
  return Response.json({ error }, { status: HTTP_STATUS[error.code], headers });
}
