import type { Visit } from "../core/visit.ts";
import { assessEdit, type Assessment } from "../vandal/assess.ts";
import { textOf, type Action, type Draft } from "./draft.ts";
import type { Merge } from "./merge-step.ts";

const WITHOUT_NEW_TEXT: Action[] = ["upload", "delete", "move"];

/** What the model makes of a draft, or null if there is no text for it to read. It changes nothing. */
export function assessDraft(
  { settings }: Visit,
  { action, summary, anonymous }: Draft,
  { files: [file] }: Merge,
  whitelisted: string[],
): Promise<Assessment | null> {
  if (WITHOUT_NEW_TEXT.includes(action)) return Promise.resolve(null);
  const texts = { before: file?.before ?? null, after: textOf(file?.after ?? null) };
  return Promise.resolve(
    assessEdit(settings.vandal, { ...texts, summary, anonymous, whitelisted }),
  );
}
