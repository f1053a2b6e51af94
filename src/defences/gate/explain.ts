import type { Cost } from "./route.ts";
import type { ClientClass } from "../../settings/sections/gate.ts";
import { failsRule, judge, type Judgement, type Reason } from "./judge.ts";
import { compilePolicy, type GateSource } from "./policy.ts";
import { recordedRequest, type RecordedRequest } from "./recorded-request.ts";

export interface Explanation extends Judgement {
  /** The verdict's reason, as a sentence for the owner. */
  summary: string;
  client: ClientClass;
  cost: Cost;
  redirect: string | null;
  blockBelow: number;
  challengeBelow: number;
  /** Every rule in force, with the score once it has been applied. */
  steps: { name: string; description: string; weight: number; failed: boolean; score: number }[];
}

const SUMMARIES: Record<Reason, string> = {
  "open-route": "This route stays open whatever the settings say.",
  "malformed-path": "This path could be decoded into another route, so it gets a 400.",
  "allow-rule": "One of your rules or excluded addresses lets this request past the gate.",
  "client-policy": "The policy for this class of client does not cover this route.",
  "odd-client": "The User-Agent is a browser's with something added, so it is challenged.",
  unconfirmed: "A new edge process had no answer from Redis in time.",
  score: "The score decides.",
  "under-attack": 'The "under attack" switch is on, so expensive requests need a pass.',
  "site-budget": "The site-wide budget is spent.",
  "address-budget": "This address has spent its budget.",
};

/** What the gate, when enforcing, makes of an anonymous request with no pass. Spends no budget. */
export function explainRequest(
  settings: GateSource,
  recorded: RecordedRequest,
  now: number = Date.now(),
): Explanation {
  const policy = compilePolicy(settings);
  const request = recordedRequest(recorded, policy);
  const judgement = judge(policy, request, now);
  let score = 1;
  const steps = policy.rules.map((rule) => {
    const failed = failsRule(rule, request);
    if (failed) score *= 1 - rule.weight;
    return { name: rule.name, description: rule.description, weight: rule.weight, failed, score };
  });
  return {
    ...judgement,
    summary: SUMMARIES[judgement.reason],
    client: request.client,
    cost: request.route.cost,
    redirect: request.route.redirect,
    blockBelow: policy.blockBelow,
    challengeBelow: policy.challengeBelow,
    steps,
  };
}
