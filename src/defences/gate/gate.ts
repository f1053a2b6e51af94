import { wikiUrl } from "../../core/base-path.ts";
import { logFault } from "../../core/log-line.ts";
import type { Database } from "../../storage/database.ts";
import { admit, type Decision } from "./admit.ts";
import { CHALLENGE_PATH } from "./challenge/page.ts";
import { redeem } from "./challenge/redeem.ts";
import type { Exchange } from "./exchange.ts";
import { budgetFor, judge, type Verdict } from "./judge.ts";
import { readForm, textField } from "./read-form.ts";
import { describeRequest, isWrite } from "./request.ts";
import { LONGEST_FORM, malformedResponse, redirectResponse, turnAway } from "./responses.ts";
import { robotsText } from "./robots.ts";
import { forward, type Forwarding } from "./spending/forward.ts";
import { asksForFreshCopy, spendingKind } from "./spending/kind.ts";
import { Accounts, type AccountSource } from "./state/accounts.ts";
import { Budgets } from "./state/budgets.ts";
import { Deadlines, REDIS_WAIT_MS } from "./state/deadline.ts";
import { KnownFiles } from "./state/known-files.ts";
import { Meters } from "./state/meters.ts";
import { PassLedger } from "./state/pass-ledger.ts";
import { Recorder, type RecorderOptions } from "./state/recorder.ts";
import { SettingsCache } from "./state/settings-cache.ts";
import { Tally } from "./state/tally.ts";

/** On every reply, because a gate that has crashed is bypassed and would go unnoticed. */
const VERDICT_HEADER = "x-hedgerow-gate";

const ADMIN_ROUTES = /^\/(admin|setup|api\/(admin|settings))(\/|$)/;

export interface GateOptions extends RecorderOptions {
  db: Database;
  secret: string;
  /** Whether the request has a genuine session or token. Must not call Redis. */
  isSignedIn(headers: Headers): Promise<boolean>;
  /** Without it, everyone who is signed in counts as established. */
  accounts?: AccountSource;
  redisWaitMs?: number;
}

/** What the platform gives with each request. */
export interface EdgeContext {
  address: string;
  /** Hands the request on to the cache and the origin, or another request in its place. */
  next(request?: Request): Promise<Response>;
  /** Keeps work alive after the reply. */
  waitUntil(work: Promise<unknown>): void;
}

export type Gate = (request: Request, edge: EdgeContext) => Promise<Response>;

function stamped(response: Response, verdict: Verdict): Response {
  const copy = new Response(response.body, response);
  copy.headers.set(VERDICT_HEADER, verdict);
  return copy;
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

/** How much a request depends on fresh settings. */
function needOfSettings(exchange: Exchange): "first" | "soon" | "seldom" {
  const { request, settings, signedIn, now } = exchange;
  const kind = spendingKind(request);
  const isCharged = kind === "call" || kind === "download" || budgetFor(request) !== null;
  if (isCharged || (kind === "view" && asksForFreshCopy(request))) return "first";
  if (signedIn) return kind === "view" ? "seldom" : "soon";
  if (isWrite(request) || request.route.path === "/robots.txt") return "first";
  const { verdict, score } = judge(settings.policy, request, now);
  if (verdict !== "allow") return "first";
  // Owners write their rules for programs, so it is a program's view that loads them promptly.
  return request.client === "browser" && score === 1 ? "seldom" : "soon";
}

/** One gate serves every request of an edge process, and remembers what it can between them. */
export function createGate(options: GateOptions): Gate {
  const { db, secret, redisWaitMs = REDIS_WAIT_MS } = options;
  const cache = new SettingsCache(db);
  const recorder = new Recorder(db, options);
  const deadlines = new Deadlines(redisWaitMs);
  const accounts = new Accounts(options.accounts);
  const shared = {
    budgets: new Budgets(db),
    meters: new Meters(db),
    ledger: new PassLedger(db),
    files: new KnownFiles(db),
    served: new Tally(),
    secret,
  };

  async function open(raw: Request, edge: EdgeContext): Promise<Forwarding> {
    const later = (work: Promise<unknown> | null): void => {
      if (work) edge.waitUntil(work.catch((error: unknown) => logFault("gate", error)));
    };
    const deadline = deadlines.start(later);
    const { method, headers } = raw;
    const way: Forwarding = {
      ...shared,
      raw,
      request: describeRequest({ method, url: new URL(raw.url), headers, address: edge.address }),
      isNewProcess: !cache.hasHeardFromRedis,
      signedIn: await options.isSignedIn(headers),
      settings: cache.current,
      now: db.clock(),
      deadline,
      wait: deadline.wait,
      later,
      verdict: "allow",
      next: (request) => edge.next(request),
      newAccount: () => accounts.nameIfNew(way),
      async loadSettings() {
        const loading = cache.refreshIfStale();
        if (loading) await deadline.wait(loading, undefined);
        way.settings = cache.current;
      },
      async refuse(decision, reply) {
        const enforces = way.settings.policy.mode === "enforce";
        recorder.refused(way.request, decision, enforces);
        if (!enforces) return null;
        way.verdict = decision.verdict;
        return reply();
      },
    };
    const need = needOfSettings(way);
    if (need === "first") await way.loadSettings();
    else later(need === "soon" ? cache.refreshIfStale() : cache.refreshForView());
    return way;
  }

  async function answer(way: Forwarding): Promise<Response> {
    const { request, settings, signedIn, wait } = way;
    const decision = signedIn || settings.policy.mode === "off" ? null : await decide(way);
    if (decision && decision.verdict !== "allow") {
      const refusal = await way.refuse(decision, () => turnAway(way, decision));
      if (refusal) return refusal;
    }
    const own = await answerAtEdge(way);
    if (own) {
      way.verdict = verdictOf(own);
      return own;
    }

    // An admin sees this process's latest refusals, and their own change, at once.
    const administers = signedIn && ADMIN_ROUTES.test(request.route.path);
    if (administers && !isWrite(request)) await wait(recorder.writeNow(), undefined);
    const response = await forward(way);
    if (administers && isWrite(request)) await wait(cache.refresh(), undefined);
    return response;
  }

  return async (raw, edge) => {
    const way = await open(raw, edge);
    const response = await answer(way);
    if (way.verdict === "allow") recorder.allowed(way.request);
    way.later(recorder.flush());
    return stamped(response, way.verdict);
  };
}
