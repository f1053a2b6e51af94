export interface Finding {
  state: "ok" | "warning" | "failed";
  /** What was found. Plain text, with no secret in it. */
  detail: string;
  /** What to do about it. */
  mend?: string;
}

export interface Check extends Finding {
  name: string;
}

export const ok = (detail: string): Finding => ({ state: "ok", detail });
export const warning = (detail: string, mend: string): Finding => ({
  state: "warning",
  detail,
  mend,
});
export const failed = (detail: string, mend: string): Finding => ({
  state: "failed",
  detail,
  mend,
});
