import { z } from "zod";
import { accountsSchema } from "./sections/accounts.ts";
import { gateSchema } from "./sections/gate.ts";
import { linksSchema } from "./sections/links.ts";
import { reviewSchema } from "./sections/review.ts";
import { siteSchema } from "./sections/site.ts";
import { throttleSchema } from "./sections/throttle.ts";
import { vandalSchema } from "./sections/vandal.ts";

/** `settings.json`. The file may be public, so nothing in it is a secret. */
export const settingsSchema = z.strictObject({
  site: siteSchema.prefault({}),
  accounts: accountsSchema.prefault({}),
  gate: gateSchema.prefault({}),
  links: linksSchema.prefault({}),
  throttle: throttleSchema.prefault({}),
  vandal: vandalSchema.prefault({}),
  review: reviewSchema.prefault({}),
  underAttackUntil: z.iso
    .datetime({ offset: true })
    .optional()
    .describe("Until this time, hold all untrusted edits and require passes for expensive pages."),
});

export type Settings = z.infer<typeof settingsSchema>;

/** An instance parses settings once or twice, so compiling a parser for them would not pay. */
export const PARSED_RARELY = { jitless: true };

export const DEFAULT_SETTINGS: Settings = settingsSchema.parse({}, PARSED_RARELY);
