import { z } from "zod";
import { isRange } from "../../core/address.ts";
import { GATE_DEFAULTS } from "../gate-defaults.ts";
import { modeSchema } from "./mode.ts";

const FRACTION = "Use a number from 0 to 1.";
const fraction = z.number(FRACTION).min(0, FRACTION).max(1, FRACTION);
const weight = (failsWhen: string): z.ZodOptional<z.ZodNumber> =>
  fraction
    .optional()
    .describe(`Fails when ${failsWhen}. The preset sets its weight unless you do.`);

const weightsSchema = z.strictObject({
  InvalidRequest: weight("User-Agent, Accept or Accept-Encoding is missing"),
  SpecialPageLock: weight("a special page is asked for, but for search, random and signing in"),
  ExpensiveActions: weight("the action is anything but view or info"),
  QueryParamsOrder: weight("MediaWiki's query keys are out of their usual order"),
  ForeignPosts: weight("a POST has no Referer"),
  ColdLink: weight("an expensive page is not reached from inside the wiki"),
  ForgedBrowser: weight("a recent Chrome or Firefox lacks the headers that it always sends"),
  Automation: weight("a headless browser asks for an expensive page"),
});

type Policy = "none" | "cheap" | "all";

const policy = (fallback: Policy, who: string): z.ZodDefault<z.ZodEnum<{ [P in Policy]: P }>> =>
  z
    .enum(["none", "cheap", "all"], 'Use "none", "cheap" or "all".')
    .default(fallback)
    .describe(`${who}: only robots.txt (none), cheap routes, or all routes.`);

const { clients, budgets, pass } = GATE_DEFAULTS;

const clientsShape = {
  training: policy(clients.training, "Crawlers that collect text to train AI"),
  assistant: policy(clients.assistant, "AI search engines and assistants"),
  search: policy(clients.search, "Search engines"),
  preview: policy(clients.preview, "Link previews"),
  feed: policy(clients.feed, "Feed readers"),
  archive: policy(clients.archive, "Archives and uptime monitors"),
  crawler: policy(clients.crawler, "Any other self-declared crawler"),
  tool: policy(clients.tool, "Scripts and HTTP libraries"),
  browser: policy(clients.browser, "Browsers"),
};

const pattern = z.string().trim().max(200);

const ruleSchema = z
  .strictObject({
    name: z
      .string()
      .regex(/^[\p{L}\p{N}][\p{L}\p{N} _-]{0,39}$/u, "Use up to 40 letters, digits and spaces.")
      .describe("What the logs and the request tester call this rule."),
    userAgent: pattern.optional().describe("Text in the User-Agent, in any case."),
    path: pattern
      .regex(/^(\/|$)/, 'Start with "/", as in "/wiki/Drafts/*".')
      .optional()
      .describe("A path, where * stands for any text."),
    header: pattern
      .regex(/^([\w-]+(:.*)?)?$/, 'Use "Name" or "Name: text".')
      .optional()
      .describe('A header that is present ("Name") or that holds some text ("Name: text").'),
    range: pattern
      .refine((text) => text === "" || isRange(text), 'Use an address or a range: "192.0.2.0/24".')
      .optional()
      .describe("An address or a CIDR range."),
    effect: z
      .enum(["weigh", "allow"])
      .default("weigh")
      .describe("Lower the score by the weight, or let the request past the gate."),
    weight: fraction.default(1).describe("1 blocks; 0.6 challenges under the default preset."),
  })
  .refine(
    (rule) => Boolean(rule.userAgent || rule.path || rule.header || rule.range),
    "Give the rule a userAgent, path, header or range to match.",
  );

const MOST = 2000;
const count = (fallback: number, description: string): z.ZodDefault<z.ZodInt> =>
  z
    .int(`Use a whole number from 0 to ${MOST}.`)
    .min(0)
    .max(MOST)
    .default(fallback)
    .describe(description);

const amount = (fallback: number, description: string): z.ZodDefault<z.ZodInt> =>
  z.int("Use a whole number, 1 or more.").min(1).max(1e7).default(fallback).describe(description);

const budgetsSchema = z.strictObject({
  minutes: z
    .int()
    .min(1)
    .max(1440)
    .default(budgets.minutes)
    .describe("The span of each budget but megabytes."),
  pages: count(budgets.pages, "Expensive requests without a pass, site-wide."),
  pagesPerAddress: count(budgets.pagesPerAddress, "Expensive requests from one address."),
  searches: count(budgets.searches, "Searches without a pass, site-wide."),
  searchesPerAddress: count(budgets.searchesPerAddress, "Searches from one address."),
  proofPasses: count(
    budgets.proofPasses,
    "Passes earned by proof of work or by waiting, site-wide.",
  ),
  buttonPasses: count(budgets.buttonPasses, "Passes earned by the button with no wait, site-wide."),
  passesPerAddress: count(budgets.passesPerAddress, "Passes of each kind for one address."),
  missing: amount(budgets.missing, "Missing pages that are rendered; then the edge answers 404."),
  calls: amount(budgets.calls, "Other requests that no cache holds, site-wide."),
  callsPerAddress: amount(budgets.callsPerAddress, "Other uncached requests from one address."),
  newAccountPages: amount(
    budgets.newAccountPages,
    "Expensive requests and searches by all new or blocked accounts.",
  ),
  pagesPerNewAccount: amount(budgets.pagesPerNewAccount, "The same, for one such account."),
  megabytes: amount(budgets.megabytes, "Megabytes of uploads and scripts in a day, site-wide."),
  megabytesPerAddress: amount(budgets.megabytesPerAddress, "Megabytes in a day for one address."),
});

const passSchema = z.strictObject({
  requests: z
    .int()
    .min(1)
    .max(10_000)
    .default(pass.requests)
    .describe("Expensive requests that one pass pays for."),
  hours: z.int().min(1).max(720).default(pass.hours).describe("How long a pass lasts."),
  work: z
    .int()
    .min(1000)
    .max(5_000_000)
    .default(pass.work)
    .describe("The most hashes that a proof of work takes; half as many on average."),
});

export const gateSchema = z
  .strictObject({
    mode: modeSchema,
    preset: z
      .enum(["default", "blockai"])
      .default(GATE_DEFAULTS.preset)
      .describe("blockai is BlockAI's five rules alone, which shut anonymous editors out."),
    blockBelow: fraction
      .optional()
      .describe("Requests that score below this are blocked. The preset sets it unless you do."),
    challengeBelow: fraction
      .optional()
      .describe("Requests that score below this are challenged. The preset sets it unless you do."),
    weights: weightsSchema
      .prefault({})
      .describe("Each failed rule multiplies the score by 1 minus its weight."),
    clients: z.strictObject(clientsShape).prefault({}).describe("What each class of client gets."),
    rules: z
      .array(ruleSchema)
      .max(200)
      .default([])
      .describe("Your own rules. A rule applies when every one of its conditions holds."),
    budgets: budgetsSchema
      .prefault({})
      .describe("What anonymous visitors and new accounts may spend."),
    pass: passSchema.prefault({}).describe("What a solved challenge earns."),
  })
  .describe("Gate");

export type GateSettings = z.infer<typeof gateSchema>;
export type OwnerRule = GateSettings["rules"][number];
export type ClientClass = keyof typeof clientsShape;
