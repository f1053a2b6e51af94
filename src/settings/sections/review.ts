import { z } from "zod";

export const reviewSchema = z
  .strictObject({
    holdAnonymous: z.boolean().default(false).describe("Hold every anonymous edit for review."),
    queueLimit: z
      .int()
      .min(1)
      .max(2000)
      .default(200)
      .describe("The most edits that may wait. A full queue refuses new ones and drops none."),
  })
  .describe("Review");
