import { logFault } from "../../core/log-line.ts";
import { isUnderAttack } from "../../settings/published.ts";
import { looksOdd } from "./clients/odd.ts";
import type { Policy } from "./policy.ts";
import { isWrite, type GateRequest } from "./request.ts";
import { ADMIN_ENTRANCE } from "./route.ts";
import { BLOCKAI_RULES } from "./rules/built-in.ts";
import type { Rule } from "./rules/rule.ts";

export type Verdict = "allow" | "challenge" | "block";

export type Reason =
  | "open-route"
  | "malformed-path"
  | "allow-rule"
  | "client-policy"
  | "odd-client"
  | "score"
  | "unconfirmed"
  | "under-attack"
  | "site-budget"
  | "address-budget";

export interface Judgement {
  verdict: Verdict;
  reason: Reason;
  score: number;
  /** Names of the rules that failed, or of the one that let the request past. */
  rules: string[];
  /** What an allowed request is charged to, unless a pass pays for it. */
  budget: "pages" | "searches" | null;
}

const BLOCKAI_NAMES = new Set(BLOCKAI_RULES.map(({ name }) => name));

/** BlockAI's rules describe pages, and like BlockAI they leave the API alone. */
export function failsRule(rule: Rule, request: GateRequest): boolean {
  if (rule.weight === 0 || (request.route.api && BLOCKAI_NAMES.has(rule.name))) return false;
  try {
    return rule.fails(request);
  } catch (error) {
    // A gate that throws is bypassed whole, which is worse than one rule that does not count.
    logFault(`the gate's rule ${rule.name}`, error);
    return false;
  }
}

function isOpen({ route, client }: GateRequest): boolean {
  if (route.redirect !== null) return false;
  const couldBeAdmin = client === "browser" || client === "tool";
  return route.cost === "public" || (route.cost === ADMIN_ENTRANCE && couldBeAdmin);
}

/** A write that the save pipeline throttles, and that may hold somebody's work. */
export function isSubmission(request: GateRequest): boolean {
  return request.route.api ? isWrite(request) : request.route.form && request.method === "POST";
}

function clientMayAsk({ clients }: Policy, request: GateRequest): boolean {
  const { client, route } = request;
  if (clients[client] !== "cheap") return clients[client] === "all";
  if (route.cost !== "expensive") return true;
  // The API is there for scripts, and within the budgets. A crawler needs a token for more.
  if (route.api) return client === "tool" || isWrite(request);
  return client === "tool" && isSubmission(request);
}

export function budgetFor(request: GateRequest): Judgement["budget"] {
  if (isSubmission(request)) return null;
  if (request.route.cost === "search") return "searches";
  return request.route.cost === "expensive" ? "pages" : null;
}

/** A challenge would lose the body of a write, and a script cannot answer one. */
export function canBeChallenged(request: GateRequest): boolean {
  return !isWrite(request) && !request.route.api;
}

function unscored(reason: Reason, rules: string[] = []): Judgement {
  return { verdict: "allow", reason, score: 1, rules, budget: null };
}

function blocked(reason: Reason): Judgement {
  return { verdict: "block", reason, score: 0, rules: [], budget: null };
}

/** The verdict on an anonymous request before passes and budgets, which need Redis. */
export function judge(policy: Policy, request: GateRequest, now: number): Judgement {
  if (request.route.malformed) return blocked("malformed-path");
  if (isOpen(request)) return unscored("open-route");
  const exemption = policy.exemptions.find((rule) => rule.fails(request));
  if (exemption) return unscored("allow-rule", [exemption.name]);
  const blockai = policy.preset === "blockai";
  const isUnwelcome = !blockai && !clientMayAsk(policy, request);
  const mayBePerson = isUnwelcome && policy.clients.browser === "all" && looksOdd(request);
  if (isUnwelcome && !mayBePerson) return blocked("client-policy");

  const failed = policy.rules.filter((rule) => failsRule(rule, request));
  const product = failed.reduce((score, { weight }) => score * (1 - weight), 1);
  // Rounded, so that 0.9 × 0.5 is not a hair under a threshold of 0.45.
  const score = Math.round(product * 1e9) / 1e9;
  const rules = failed.map(({ name }) => name);
  const budget = budgetFor(request);
  const decide = (verdict: Verdict, reason: Reason): Judgement => ({
    verdict,
    reason,
    score,
    rules,
    budget: blockai && verdict === "allow" ? null : budget,
  });

  if (score < policy.blockBelow) return decide("block", "score");
  if (budget === "pages" && isUnderAttack(policy, now)) return decide("challenge", "under-attack");
  if (mayBePerson && canBeChallenged(request)) return decide("challenge", "odd-client");
  // A bot that the owner lets in everywhere could not answer, and is bounded by the budget.
  const isWelcomeBot = request.client !== "browser" && policy.clients[request.client] === "all";
  if (score < policy.challengeBelow && canBeChallenged(request) && !isWelcomeBot) {
    return decide("challenge", "score");
  }
  return decide("allow", "score");
}
