import { z } from "zod";
import { isRange } from "../../core/address.ts";
import { modeSchema } from "./mode.ts";

export const CAN_BYPASS = "&can-bypass";

const YEAR_SECONDS = 366 * 86_400;
const RATE_FORM = "Use [count, seconds], such as [8, 60], with a year of seconds at most.";

const rateSchema = z.tuple(
  [
    z.int(RATE_FORM).min(0, RATE_FORM).max(1e9, RATE_FORM),
    z.int(RATE_FORM).min(1, RATE_FORM).max(YEAR_SECONDS, RATE_FORM),
  ],
  RATE_FORM,
);
export type Rate = z.infer<typeof rateSchema>;

export const limitsByKey = z
  .record(
    z.string(),
    z.union([rateSchema, z.boolean(), z.null()], `${RATE_FORM} Use false for no limit.`),
    'Use limits by key, such as {"ip": [8, 60]}.',
  )
  .superRefine((limits, context) => {
    for (const [key, value] of Object.entries(limits)) {
      if (key === CAN_BYPASS ? Array.isArray(value) : value === true) {
        const message = key === CAN_BYPASS ? "Use true or false." : RATE_FORM;
        context.addIssue({ code: "custom", path: [key], message });
      }
    }
  });
export type ActionLimits = z.infer<typeof limitsByKey>;

// PHP writes an action with no limits as `[]`.
const actionSchema = z.preprocess(
  (value) => (Array.isArray(value) && value.length === 0 ? {} : value),
  limitsByKey,
);

/** MediaWiki's defaults under its names, and ours for `subnet`, `anon`, `login` and `signup`. */
const DEFAULT_LIMITS: Record<string, ActionLimits> = {
  edit: { ip: [8, 60], newbie: [8, 60], user: [90, 60], subnet: [20, 60], anon: [400, 3600] },
  move: { newbie: [2, 120], user: [8, 60] },
  delete: {},
  upload: { ip: [8, 60], newbie: [8, 60] },
  rollback: { newbie: [5, 120], user: [10, 60] },
  purge: { ip: [30, 60], user: [30, 60] },
  stashedit: { ip: [30, 60], newbie: [30, 60] },
  login: { ip: [60, 300], subnet: [120, 300] },
  signup: { ip: [6, 86_400], subnet: [30, 86_400], anon: [100, 3600] },
  mailpassword: { ip: [5, 3600] },
  changeemail: { "ip-all": [10, 3600], user: [4, 86_400] },
};

/** Key by key, as MediaWiki merges `$wgRateLimits`: setting one limit drops no other. */
function overDefaults(table: Record<string, ActionLimits>): Record<string, ActionLimits> {
  const actions = Object.keys({ ...DEFAULT_LIMITS, ...table });
  return Object.fromEntries(
    actions.map((action) => [action, { ...DEFAULT_LIMITS[action], ...table[action] }]),
  );
}

export const throttleSchema = z
  .strictObject({
    mode: modeSchema,
    limits: z
      .record(z.string(), actionSchema, 'Use limits by action, such as {"edit": {"ip": [8, 60]}}.')
      .overwrite(overDefaults)
      .default(DEFAULT_LIMITS)
      .describe(
        "MediaWiki's $wgRateLimits as JSON: [count, seconds] by action and key, laid over the defaults. false removes a limit.",
      ),
    passwordAttempts: z
      .array(rateSchema)
      .default([
        [5, 300],
        [150, 172_800],
      ])
      .describe("Limits on wrong passwords for one name from one address, as [count, seconds]."),
    excludedAddresses: z
      .array(z.string().refine(isRange, 'Use an address or a range such as "192.0.2.0/24".'))
      .default([])
      .describe("Addresses and ranges that skip these limits and the gate, such as a school's."),
  })
  .describe("Throttle");

export type ThrottleSettings = z.infer<typeof throttleSchema>;
