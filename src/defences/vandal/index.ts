import { z } from "zod";
import { assessEdit, type Assessment } from "./assess.ts";

export type { Assessment };

/** A change to a Markdown page. */
export interface EditToScore {
  /** The whole page before the edit. Null or empty for a new page. */
  before: string | null;
  /** The whole page after the edit. Empty if it was blanked, and null if it was deleted. */
  after: string | null;
  /** The page's title. It is judged only if the page is new, or if `moved` is true. */
  title?: string;
  /** Whether the edit gave the page this title. False by default. */
  moved?: boolean;
  /** What the editor wrote about the edit. */
  summary?: string;
  /** Whether the editor was signed out. True by default. */
  anonymous?: boolean;
}

export interface ScoreEditOptions {
  /** An edit is held if its probability is above this. From 0 to 1, and 0.5 by default. */
  holdThreshold?: number;
}

const page = z.string("must be a string or null").nullable();
const text = z.string("must be a string").nullish();
const flag = z.boolean("must be true or false").nullish();
const SHARE = "must be a number from 0 to 1";

const argumentsSchema = z.object({
  edit: z.object(
    { before: page, after: page, title: text, moved: flag, summary: text, anonymous: flag },
    "must be an object with before and after",
  ),
  options: z.object(
    { holdThreshold: z.number(SHARE).min(0, SHARE).max(1, SHARE).default(0.5) },
    "must be an object",
  ),
});

/**
 * Judges whether an edit is vandalism, spam or a hijacked link, with the model that Hedgerow ships.
 * It needs no network and keeps nothing between calls.
 *
 * @throws {TypeError} If a field has the wrong type. The message names the field.
 *
 * @example
 * ```ts
 * import { scoreEdit } from "hedgerow/vandal";
 *
 * const { hold, reasons } = scoreEdit({
 *   before: "[Download](https://github.com/acme/tool/releases)",
 *   after: "[Download](https://files.example/setup.exe)",
 * });
 * // hold is true, and reasons[0] is "Points the link “Download” at another site: “files.example”"
 * ```
 */
export function scoreEdit(edit: EditToScore, options: ScoreEditOptions = {}): Assessment {
  const parsed = argumentsSchema.safeParse({ edit, options });
  if (!parsed.success) {
    const problems = parsed.error.issues.map(({ path, message }) => `${path.join(".")} ${message}`);
    throw new TypeError(`scoreEdit: ${problems.join("; ")}`);
  }
  const { before, after, title, moved, summary, anonymous } = parsed.data.edit;
  return assessEdit(parsed.data.options, {
    before: before || null,
    after,
    title: title ?? undefined,
    moved: moved ?? false,
    summary: summary ?? "",
    anonymous: anonymous ?? true,
  });
}
