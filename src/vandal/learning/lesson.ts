import { z } from "zod";

/**
 * What is kept of an edit until its verdict comes, as plain JSON. It holds hashes and numbers, and
 * none of the edit's text.
 */
export const lessonSchema = z.object({
  /** The shipped model's log-odds. */
  odds: z.number(),
  /** The hashes of the sites that the edit added. */
  sites: z.array(z.number()),
});

export type Lesson = z.infer<typeof lessonSchema>;
