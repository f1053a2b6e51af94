/** The gate's judgement of one request, for any function that takes a web `Request`. */
import type { GateSettings } from "../../settings/sections/gate.ts";
import { judge, type Verdict } from "./judge.ts";
import { compilePolicy, withDefaults } from "./policy.ts";
import { describeRequest } from "./request.ts";
import type { Rule } from "./rules/rule.ts";

export type { GateRequest } from "./request.ts";
export type { Rule, Verdict };

export interface GateOptions {
  /** `blockai` gives the verdicts of MediaWiki's BlockAI. */
  preset?: GateSettings["preset"];
  /** What a class of client may ask for, such as `{ tool: "none" }`. */
  clients?: Partial<GateSettings["clients"]>;
  /** New weights for the built-in rules, by name, from 0 to 1. */
  weights?: GateSettings["weights"];
  /** Rules of your own, applied after the built-in ones. */
  rules?: Rule[];
  /** A score under this is blocked. The default is 0.1. */
  blockBelow?: number;
  /** A GET with a score under this is challenged. The default is 0.5. */
  challengeBelow?: number;
  /** The client's IP address, for rules that read it. */
  address?: string;
  /** True for a route that is costly to serve, which crawlers may not have. */
  expensive?: boolean;
}

export interface RequestScore {
  /** For `challenge`, ask for some proof of a person, or let the request in. */
  verdict: Verdict;
  /** From 1 for an ordinary browser down to 0. */
  score: number;
  /** The names of the rules that failed. */
  rules: string[];
}

/**
 * Scores a request by its method, address and headers. It reads no body, keeps no state and waits
 * for nothing. Budgets and challenges need Redis, and are part of the wiki's own gate only.
 *
 * @example
 * if (scoreRequest(request).verdict === "block") return new Response(null, { status: 418 });
 */
export function scoreRequest(request: Request, options: GateOptions = {}): RequestScore {
  const { rules: ownRules = [], address = "", expensive, ...settings } = options;
  const policy = compilePolicy({ gate: withDefaults(settings) });
  policy.rules.push(...ownRules);
  const { method, headers } = request;
  const described = describeRequest({ method, url: new URL(request.url), headers, address });
  if (expensive !== undefined) described.route.cost = expensive ? "expensive" : "cheap";
  const { verdict, score, rules } = judge(policy, described, Date.now());
  return { verdict, score, rules };
}
