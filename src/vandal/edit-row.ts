import { z } from "zod";
import { unixNewlines } from "../core/decode-text.ts";
import type { ChangedLines } from "./edit.ts";

const text = z.string("must be a string");
const size = z.number("must be a number of bytes").min(0, "cannot be negative").nullish();

/** A line of `hedgerow score-edits`, and of the training data. */
export const rowSchema = z.object(
  {
    added: text,
    removed: text,
    comment: text.nullish(),
    anonymous: z.boolean("must be true or false").nullish(),
    oldSize: size,
    newSize: size,
  },
  "must be a JSON object",
);

export function editOfRow(row: z.infer<typeof rowSchema>): ChangedLines {
  const summary = row.comment ?? "";
  const anonymous = row.anonymous ?? true;
  return {
    added: unixNewlines(row.added),
    removed: unixNewlines(row.removed),
    summary,
    anonymous,
    oldSize: row.oldSize ?? undefined,
    newSize: row.newSize ?? undefined,
    // A row does not say. Deleting takes an account, and wikis give each deletion a summary.
    deletes: row.newSize === 0 && !anonymous && summary.trim() !== "",
  };
}
