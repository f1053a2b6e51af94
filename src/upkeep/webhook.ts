import { createHmac } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { SECOND } from "../core/clock.ts";
import { sameSecret } from "../core/digest.ts";
import { logRefusal } from "../core/log-line.ts";
import { refusalResponse, refuse, type Refusal } from "../core/refusal.ts";
import { catchUp } from "../editing/catch-up.ts";
import type { Backend } from "../storage/backend.ts";
import { followProposals } from "../editing/proposals/follow.ts";

// GitHub counts a delivery as failed after ten seconds.
const PATIENCE_MS = 7 * SECOND;

async function checkDelivery(backend: Backend, request: Request): Promise<Refusal | null> {
  if (request.method !== "POST") return refuse("invalid-request", "The webhook takes only POST.");
  const secret = backend.variable("HEDGEROW_WEBHOOK_SECRET");
  if (!secret) return refuse("forbidden", "Set HEDGEROW_WEBHOOK_SECRET to turn the webhook on.");
  const body = new Uint8Array(await request.arrayBuffer());
  const expected = `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`;
  if (await sameSecret(request.headers.get("x-hub-signature-256") ?? "", expected)) return null;
  return refuse("unauthenticated", "The delivery is not signed with HEDGEROW_WEBHOOK_SECRET.");
}

/**
 * A delivery only says "look at the repository". Its payload is never read, so one that is late,
 * repeated, cut short or about another branch can do no harm.
 */
export async function webhookResponse(backend: Backend, request: Request): Promise<Response> {
  const refusal = await checkDelivery(backend, request);
  if (refusal) {
    logRefusal(refusal.code, { route: "/api/webhook" });
    return refusalResponse(refusal);
  }
  const event = request.headers.get("x-github-event");
  if (event !== "push" && event !== "pull_request") return Response.json({ status: "ignored" });
  const work = catchUp(backend)
    .then(() => followProposals(backend))
    .then(() => Response.json({ status: "caught-up" }));
  const reply = await Promise.race([work, sleep(PATIENCE_MS, null, { ref: false })]);
  if (reply) return reply;
  backend.later(work);
  return Response.json({ status: "catching-up" }, { status: 202 });
}
