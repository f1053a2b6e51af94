import { wikiUrl } from "../../core/base-path.ts";
import { logFault } from "../../core/log-line.ts";
import type { Database } from "../../storage/database.ts";
import { admit, type Decision } from "./admit.ts";
import { CHALLENGE_PATH, challengePage, safeReturnPath } from "./challenge/page.ts";
import { probeCookie } from "./challenge/pass.ts";
import { redeem } from "./challenge/redeem.ts";
import type { Exchange } from "./exchange.ts";
import { canBeChallenged, judge, type Verdict } from "./judge.ts";
import { readForm, textField } from "./read-form.ts";
import { describeRequest, isWrite, type GateRequest } from "./request.ts";
import {
  blockResponse,
  busyResponse,
  LONGEST_FORM,
  malformedResponse,
  redirectResponse,
} from "./responses.ts";
import { robotsText } from "./robots.ts";
import { Budgets } from "./state/budgets.ts";
import { REDIS_WAIT_MS, waitAtMost } from "./state/deadline.ts";
import { PassLedger } from "./state/pass-ledger.ts";
import { Recorder, type RecorderOptions } from "./state/recorder.ts";
import { SettingsCache } from "./state/settings-cache.ts";

/** On every reply, because a gate that has crashed is bypassed and would go unnoticed. */
export const VERDICT_HEADER = "x-hedgerow-gate";

const ADMIN_ROUTES = /^\/(admin|setup|api\/(admin|settings))(\/|$)/;

export interface GateOptions extends RecorderOptions {
  db: Database;
  secret: string;
  /** Whether the request has a genuine session or token. Must not call Redis. */
  isSignedIn(headers: Headers): Promise<boolean>;
  redisWaitMs?: number;
}

/** What the platform gives with each request. */
export interface EdgeContext {
  address: string;
  /** Hands the request on to the cache and the origin. */
  next(): Promise<Response>;
  /** Keeps work alive after the reply. */
  waitUntil(work: Promise<unknown>): void;
}

export type Gate = (request: Request, edge: EdgeContext) => Promise<Response>;

function stamped(response: Response, verdict: Verdict): Response {
  const copy = new Response(response.body, response);
  copy.headers.set(VERDICT_HEADER, verdict);
  return copy;
}

async function turnAway(exchange: Exchange, decision: Decision): Promise<Response> {
  if (decision.reason === "malformed-path") return malformedResponse(exchange);
  if (decision.verdict === "block") return blockResponse(exchange, decision.reason);
  const { request, settings, now } = exchange;
  const returnPath = safeReturnPath(request.url.pathname + request.url.search, request.url);
  if (!canBeChallenged(request)) {
    const attackEnds = Date.parse(settings.policy.underAttackUntil ?? "") || now;
    return busyResponse(exchange, decision.until ?? attackEnds, returnPath);
  }
  const response = await challengePage(exchange, returnPath);
  if (!request.headers.get("cookie")) response.headers.set("set-cookie", probeCookie(request.url));
  return response;
}

/** Null when the request is for the origin. */
function answerAtEdge(exchange: Exchange): Response | Promise<Response> | null {
  const { route, method, url } = exchange.request;
  if (route.outside) return null;
  if (route.malformed) return malformedResponse(exchange);
  if (route.redirect)
    return redirectResponse(isWrite(exchange.request) ? 308 : 301, route.redirect);
  if (route.path === CHALLENGE_PATH) {
    return method === "POST" ? redeem(exchange) : redirectResponse(303, wikiUrl("/"));
  }
  if (route.path !== "/robots.txt") return null;
  const headers = { "content-type": "text/plain; charset=utf-8", "cache-control": "max-age=3600" };
  return new Response(robotsText(exchange.settings.policy, url.origin), { headers });
}

/** The edge refuses a malformed path whoever sends it, and an answer that earns no pass. */
function verdictOf({ status }: Response): Verdict {
  if (status === 400) return "block";
  return status > 400 ? "challenge" : "allow";
}

async function decide(exchange: Exchange): Promise<Decision> {
  const { raw, request, settings, now } = exchange;
  if (settings.policy.preset === "blockai" && request.method === "POST" && !request.route.api) {
    request.formAction = textField(await readForm(raw.clone(), LONGEST_FORM), "action");
  }
  const judgement = judge(settings.policy, request, now);
  // A redirect costs nothing: its target is challenged and charged instead.
  if (request.route.redirect && judgement.verdict !== "block") {
    return { ...judgement, verdict: "allow" };
  }
  return admit(exchange, judgement);
}

/** One gate serves every request of an edge process, and remembers what it can between them. */
export function createGate(options: GateOptions): Gate {
  const { db, secret, redisWaitMs = REDIS_WAIT_MS } = options;
  const cache = new SettingsCache(db);
  const recorder = new Recorder(db, options);
  const shared = { budgets: new Budgets(db), ledger: new PassLedger(db), secret };

  /** A view that the settings at hand allow goes ahead while fresh ones load. */
  const isFreeView = (request: GateRequest, now: number): boolean => {
    if (isWrite(request) || request.route.path === "/robots.txt") return false;
    const { verdict, budget } = judge(cache.current.policy, request, now);
    return verdict === "allow" && budget === null;
  };

  return async (raw, edge) => {
    const later = (work: Promise<unknown>): void =>
      edge.waitUntil(work.catch((error: unknown) => logFault("gate", error)));
    const wait = waitAtMost(redisWaitMs, later);
    const now = db.clock();
    const { method, headers } = raw;
    const url = new URL(raw.url);
    const request = describeRequest({ method, url, headers, address: edge.address });
    const signedIn = await options.isSignedIn(headers);

    const loading = cache.refreshIfStale();
    if (loading && (signedIn || isFreeView(request, now))) later(loading);
    else if (loading) await wait(loading, undefined);
    const exchange = { ...shared, raw, request, settings: cache.current, now, wait };
    const { mode } = exchange.settings.policy;

    const decision = signedIn || mode === "off" ? null : await decide(exchange);
    const refused = decision !== null && decision.verdict !== "allow";
    if (refused) recorder.refused(request, decision, mode === "enforce");
    if (!refused || mode === "log") recorder.allowed(request);
    later(recorder.flush());
    if (refused && mode === "enforce") {
      return stamped(await turnAway(exchange, decision), decision.verdict);
    }

    const own = await answerAtEdge(exchange);
    if (own) return stamped(own, verdictOf(own));

    // An admin sees this process's latest refusals, and their own change, at once.
    const administers = signedIn && ADMIN_ROUTES.test(request.route.path);
    if (administers && !isWrite(request)) await wait(recorder.writeNow(), undefined);
    const response = await edge.next();
    if (administers && isWrite(request)) await wait(cache.refresh(), undefined);
    return stamped(response, "allow");
  };
}
