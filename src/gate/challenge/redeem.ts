import { HOUR } from "../../core/clock.ts";
import type { Exchange } from "../exchange.ts";
import { readForm, textField } from "../read-form.ts";
import { busyResponse, redirectResponse } from "../responses.ts";
import { challengePage, safeReturnPath } from "./page.ts";
import { PASS_PARAMETER, passCookie } from "./pass.ts";
import { readAnswer } from "./puzzle.ts";
import { signToken } from "./token.ts";

const FORM_BYTES = 64 * 1024;

/** Trades an answered challenge for a pass, and sends the visitor on to the page they wanted. */
export async function redeem(exchange: Exchange): Promise<Response> {
  const { raw, request, settings, budgets, ledger, secret, now, wait } = exchange;
  const { policy } = settings;
  const form = await readForm(raw, FORM_BYTES);
  const returnPath = safeReturnPath(textField(form, "return") ?? "/", request.url);

  const answer = await readAnswer(form, secret, now);
  if (!answer || ledger.isKnownUsed(answer.ticket)) {
    return challengePage(exchange, returnPath, true);
  }
  // The button proves nothing, so passes are budgeted too, and those that cost no work more tightly.
  const budget = answer.proven ? "proofPasses" : "buttonPasses";
  const spent = await budgets.charge(budget, policy.budgets, request.address, wait);
  if (spent) return busyResponse(exchange, spent.until, returnPath);

  const lastsMs = policy.pass.hours * HOUR;
  const pass = { id: answer.ticket.id, expires: now + lastsMs };
  if (!(await ledger.open(pass, wait))) return challengePage(exchange, returnPath, true);

  const signed = await signToken("pass", pass, secret);
  const inLink = `${returnPath.includes("?") ? "&" : "?"}${PASS_PARAMETER}=${signed}`;
  const response = redirectResponse(303, returnPath + (raw.headers.has("cookie") ? "" : inLink));
  response.headers.set("set-cookie", passCookie(signed, lastsMs, request.url));
  return response;
}
