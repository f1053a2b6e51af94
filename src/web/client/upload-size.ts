/** Netlify refuses a very large request before the wiki sees it, so the browser deals with it first. */
import { LIMITS, UPLOAD_TOO_LARGE } from "../../core/limits.ts";
import { shrinkPicture } from "./shrink-picture.ts";

/** Settles once the chosen file is as small as it can be made. */
let shrinking: Promise<void> | null = null;

async function fit(input: HTMLInputElement): Promise<void> {
  const chosen = input.files?.[0];
  const file = chosen && (await shrinkPicture(chosen));
  if (input.files?.[0] !== chosen) return;
  if (file && file !== chosen) {
    const transfer = new DataTransfer();
    transfer.items.add(file);
    input.files = transfer.files;
  }
  input.setCustomValidity((file?.size ?? 0) > LIMITS.uploadBytes ? UPLOAD_TOO_LARGE : "");
  input.reportValidity();
}

const input = document.querySelector<HTMLInputElement>('input[type="file"]');
input?.addEventListener("change", () => {
  input.setCustomValidity("");
  const work = fit(input).finally(() => {
    if (shrinking === work) shrinking = null;
  });
  shrinking = work;
});
input?.form?.addEventListener("submit", (event) => {
  if (!shrinking) return;
  event.preventDefault();
  void shrinking.then(() => input.form?.requestSubmit());
});
