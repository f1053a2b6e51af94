import { wikiUrl } from "../../../core/base-path.ts";
import { HOUR } from "../../../core/clock.ts";
import type { Exchange } from "../exchange.ts";
import { readForm, textField } from "../read-form.ts";
import { busyResponse, redirectResponse } from "../responses.ts";
import { challengePage, safeReturnPath } from "./page.ts";
import { PASS_PARAMETER, passCookie } from "./pass.ts";
import { readAnswer } from "./puzzle.ts";
import { signToken } from "./token.ts";
import { newTurn, readTurn, turnPage } from "./turn.ts";

const FORM_BYTES = 64 * 1024;

async function grantPass(exchange: Exchange, id: string, returnPath: string): Promise<Response> {
  const { raw, request, settings, ledger, secret, now, wait } = exchange;
  const lastsMs = settings.policy.pass.hours * HOUR;
  const pass = { id, expires: now + lastsMs };
  if (!(await ledger.open(pass, wait))) return challengePage(exchange, returnPath, true);

  const signed = await signToken("pass", pass, secret);
  const inLink = `${returnPath.includes("?") ? "&" : "?"}${PASS_PARAMETER}=${signed}`;
  const response = redirectResponse(303, returnPath + (raw.headers.has("cookie") ? "" : inLink));
  response.headers.set("set-cookie", passCookie(signed, lastsMs, request.url));
  return response;
}

/** Trades an answered challenge for a pass, and sends the visitor on to the page they wanted. */
export async function redeem(exchange: Exchange): Promise<Response> {
  const { raw, request, settings, budgets, ledger, secret, now, wait } = exchange;
  const form = await readForm(raw, FORM_BYTES);
  const returnPath = safeReturnPath(textField(form, "return") ?? wikiUrl("/"), request.url);

  const turn = await readTurn(exchange, textField(form, "turn") ?? "");
  if (turn && now < turn.opens) return turnPage(exchange, turn, returnPath);
  const answer = turn ? { id: turn.id, proven: true } : await readAnswer(form, secret, now);
  if (!answer || ledger.isKnownUsed(answer.id)) return challengePage(exchange, returnPath, true);

  // The button proves nothing, so passes are budgeted too, and those that cost nothing more tightly.
  const budget = answer.proven ? "proofPasses" : "buttonPasses";
  const spent = await budgets.charge(budget, settings.policy.budgets, request.address, wait);
  if (!spent) return grantPass(exchange, answer.id, returnPath);
  if (answer.proven) return busyResponse(exchange, spent.until, returnPath);
  return turnPage(exchange, newTurn(answer.id, now), returnPath);
}
