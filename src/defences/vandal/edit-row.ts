import { z } from "zod";
import { unixNewlines } from "../../core/decode-text.ts";
import type { ChangedLines } from "./edit.ts";

const text = z.string("must be a string");
const size = z.number("must be a number of bytes").min(0, "cannot be negative").nullish();

/** A line of `hedgerow score-edits`, and of the training data. */
export const rowSchema = z.object(
  {
    added: text,
    removed: text,
    title: text.nullish(),
    comment: text.nullish(),
    anonymous: z.boolean("must be true or false").nullish(),
    oldSize: size,
    newSize: size,
  },
  "must be a JSON object",
);

const name = z.union([text, z.number()], "must be a string").transform(String).nullish();

/** What a line also says to `score-edits --learn`: where the edit was made, and by whom. */
export const originSchema = z.object({ page: name, editor: name }, "must be a JSON object");

export function editOfRow(
  row: z.infer<typeof rowSchema>,
  origin?: z.infer<typeof originSchema>,
): ChangedLines {
  const summary = row.comment ?? "";
  const anonymous = row.anonymous ?? typeof origin?.editor !== "string";
  return {
    added: unixNewlines(row.added),
    removed: unixNewlines(row.removed),
    summary,
    anonymous,
    oldSize: row.oldSize ?? undefined,
    newSize: row.newSize ?? undefined,
    page: origin?.page ?? undefined,
    editor: origin?.editor ?? undefined,
    title: row.title ?? undefined,
    // With no sizes, a row that removes nothing may be a new page.
    isNewTitle: row.oldSize === 0 || (typeof row.oldSize !== "number" && row.removed === ""),
    // A row does not say. Deleting takes an account, and wikis give each deletion a summary.
    deletes: row.newSize === 0 && !anonymous && summary.trim() !== "",
  };
}
