import { z } from "zod";
import { modeSchema } from "./mode.ts";

function weight(fallback: number, description: string, least = 0): z.ZodDefault<z.ZodNumber> {
  const advice = `Use a number from ${least} to 1000, such as ${fallback}.`;
  return z
    .number(advice)
    .min(least, advice)
    .max(1000, advice)
    .default(fallback)
    .describe(description);
}

function share(fallback: number, description: string): z.ZodDefault<z.ZodNumber> {
  const advice = `Use a number from 0 to 1, such as ${fallback}.`;
  return z.number(advice).min(0, advice).max(1, advice).default(fallback).describe(description);
}

const fields = z.strictObject({
  mode: modeSchema,
  preset: z
    .enum(["hedgerow", "wikimedia"])
    .default("hedgerow")
    .describe("Whose defaults the score uses. A value that you set yourself wins over either."),
  holdThreshold: share(0.5, "Hold an edit whose probability of being bad is above this."),
  holdNewSites: z
    .boolean()
    .default(false)
    .describe("Hold every untrusted edit that links to a site that is new to this wiki."),
  maxScore: weight(75, "Above this score an account is signed out, or an address blocked.", 1),
  periodHours: weight(2, "How long an action counts towards the score, in hours.", 0.01),
  disableVandals: z
    .boolean()
    .default(false)
    .describe("Also disable an account that crosses the max score."),
  blockHours: weight(24, "How long an anonymous editor who crosses it is blocked, in hours.", 0.01),
  ageMultiplier: weight(30, "An action counts multiplier × age / age^decay times, from 0.2 to 2."),
  ageDecay: weight(1.5, "How fast an action fades, with its age in seconds. At 1 it never does."),
  textEditScores: z
    .strictObject({
      body: weight(1, "The weight of a change to a page's text. Blanking scores four times this."),
      title: weight(0.5, "The weight of a change to a page's title."),
    })
    .prefault({})
    .describe("Text edit scores"),
  actionScores: z
    .strictObject({
      create: weight(0.4, "Points for making a page."),
      upload: weight(0.4, "Points for an upload."),
      delete: weight(4, "Points for deleting a page."),
      revert: weight(0.5, "Points for undoing an edit or restoring a revision."),
      "link-hit": weight(4, "Points for an edit that the link filter refused."),
      rejected: weight(10, "Points for a held edit that a moderator rejected."),
      "rolled-back": weight(8, "Points for having edits rolled back."),
      approved: weight(-6, "Points for a held edit that a moderator approved.", -1000),
    })
    .prefault({})
    .describe("Action scores"),
  suspicionScore: weight(8, "Points added to an edit, times the square of its probability."),
  historyCredit: share(0.02, "The share taken off the score for each older good edit, up to half."),
});

export type VandalSettings = z.infer<typeof fields>;

/** Where the defaults of Wikimedia's extension differ. It reads no text and has no reviews. */
const WIKIMEDIA = { ageMultiplier: 1, ageDecay: 2, suspicionScore: 0, historyCredit: 0 };
const WIKIMEDIA_ACTIONS = {
  delete: 0.5,
  "link-hit": 0,
  rejected: 0,
  "rolled-back": 0,
  approved: 0,
};

const choosesWikimedia = z.looseObject({
  preset: z.literal("wikimedia"),
  actionScores: z.looseObject({}).optional(),
});

function fillFromPreset(input: unknown): unknown {
  const { data: chosen } = choosesWikimedia.safeParse(input);
  if (!chosen) return input;
  return {
    ...WIKIMEDIA,
    ...chosen,
    actionScores: { ...WIKIMEDIA_ACTIONS, ...chosen.actionScores },
  };
}

export const vandalSchema = z.preprocess(fillFromPreset, fields).describe("Vandals");
