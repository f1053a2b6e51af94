/** Takes an allowed request to the origin, within the budgets for whatever it can spend there. */
import type { Decision } from "../admit.ts";
import type { Exchange } from "../exchange.ts";
import { budgetFor, type Verdict } from "../judge.ts";
import { busyResponse, missingResponse, turnAway } from "../responses.ts";
import type { Spent } from "../state/budgets.ts";
import { chargeBytes, hasHadItsShare, measured } from "./bytes.ts";
import { chargeCall, chargeNewAccount, countEntrance, overBudget } from "./calls.ts";
import { asksForFreshCopy, forSharedCopy, spendingKind, type SpendingKind } from "./kind.ts";
import { inDoubt, isMissing, noteReply } from "./missing.ts";

export interface Forwarding extends Exchange {
  /** What the reply's header will say. */
  verdict: Verdict;
  next(request?: Request): Promise<Response>;
  /** Records a refusal. Gives its reply, or null when the gate only logs. */
  refuse(decision: Decision, reply: () => Response | Promise<Response>): Promise<Response | null>;
  /** The name of a new or blocked account; null for any other. May cost two commands. */
  newAccount(): Promise<string | null>;
  loadSettings(): Promise<void>;
}

async function isStranger(way: Forwarding): Promise<boolean> {
  return !way.signedIn || (await way.newAccount()) !== null;
}

async function challenge(way: Forwarding, decision: Decision | null): Promise<Response | null> {
  return decision && way.refuse(decision, () => turnAway(way, decision));
}

/** For a budget that no pass lifts. */
async function putOff(way: Forwarding, spent: Spent | null): Promise<Response | null> {
  if (!spent || !(await isStranger(way))) return null;
  return way.refuse(overBudget(spent), () => busyResponse(way, spent.until));
}

/** Past the budget for missing titles, the edge says "not found" itself, and only when it is so. */
async function answerIfMissing(way: Forwarding): Promise<Response | null> {
  const spent = inDoubt(way);
  if (!spent || !(await isStranger(way))) return null;
  await way.loadSettings();
  const missing = await isMissing(way);
  if (missing === null) return challenge(way, await chargeCall(way));
  return missing ? way.refuse(overBudget(spent), () => missingResponse(way)) : null;
}

async function view(way: Forwarding): Promise<Response> {
  const missing = await answerIfMissing(way);
  if (missing) return missing;
  // Past its budget, a request for a copy of its own gets the shared one: a page is never refused.
  const shares =
    asksForFreshCopy(way.request) &&
    (await isStranger(way)) &&
    (await chargeCall(way)) !== null &&
    way.settings.policy.mode === "enforce";
  const response = await way.next(shares ? forSharedCopy(way.raw) : undefined);
  noteReply(way, response);
  return response;
}

async function download(way: Forwarding): Promise<Response> {
  const early = await putOff(way, hasHadItsShare(way));
  if (early) return early;
  const reply = await view(way);
  if (!reply.ok || way.request.method === "HEAD" || !(await isStranger(way))) return reply;
  const [response, bytes] = await measured(reply);
  const refusal = await putOff(way, await chargeBytes(way, bytes));
  if (refusal) await response.body?.cancel();
  return refusal ?? response;
}

async function call(way: Forwarding): Promise<Response> {
  const decision = (await isStranger(way)) ? await chargeCall(way) : null;
  return (await challenge(way, decision)) ?? way.next();
}

async function entrance(way: Forwarding): Promise<Response> {
  return (await putOff(way, countEntrance(way))) ?? way.next();
}

const BY_KIND: Record<SpendingKind, (way: Forwarding) => Promise<Response>> = {
  view,
  download,
  call,
  entrance,
};

export async function forward(way: Forwarding): Promise<Response> {
  const { request, settings, signedIn } = way;
  const { mode, preset, exemptions } = settings.policy;
  const isExempt = exemptions.some((rule) => rule.fails(request));
  if (mode === "off" || preset === "blockai" || isExempt) return way.next();

  const kind = spendingKind(request);
  if (kind) return BY_KIND[kind](way);
  // An anonymous visitor's expensive pages were charged with the verdict.
  const name = signedIn && budgetFor(request) ? await way.newAccount() : null;
  const decision = name === null ? null : await chargeNewAccount(way, name);
  return (await challenge(way, decision)) ?? way.next();
}
