/** Netlify refuses a very large request before the wiki sees it, so the browser checks first. */
import { LIMITS, UPLOAD_TOO_LARGE } from "../../core/limits.ts";

const input = document.querySelector<HTMLInputElement>('input[type="file"]');
input?.addEventListener("change", () => {
  const size = input.files?.[0]?.size ?? 0;
  input.setCustomValidity(size > LIMITS.uploadBytes ? UPLOAD_TOO_LARGE : "");
  input.reportValidity();
});
