import { createHmac } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { SECOND } from "../core/clock.ts";
import { sameSecret } from "../core/digest.ts";
import { logRefusal } from "../core/log-line.ts";
import { refusalResponse, refuse, type Refusal } from "../core/refusal.ts";
import { catchUp } from "../editing/catch-up.ts";
import type { Backend } from "../storage/backend.ts";
import { followProposals } from "../editing/proposals/follow.ts";

// GitHub counts a delivery as failed after ten seconds.
const PATIENCE_MS = 7 * SECOND;

async function checkDelivery(
  backend: Backend,
  request: Request,
  body: Uint8Array,
): Promise<Refusal | null> {
  if (request.method !== "POST") return refuse("invalid-request", "The webhook takes only POST.");
  const secret = backend.variable("HEDGEROW_WEBHOOK_SECRET");
  if (!secret) return refuse("forbidden", "Set HEDGEROW_WEBHOOK_SECRET to turn the webhook on.");
  const expected = `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`;
  if (await sameSecret(request.headers.get("x-hub-signature-256") ?? "", expected)) return null;
  return refuse("unauthenticated", "The delivery is not signed with HEDGEROW_WEBHOOK_SECRET.");
}

const pushSchema = z.object({
  ref: z.string(),
  after: z.string().regex(/[^0]/),
  repository: z.object({ default_branch: z.string() }),
});

/** The commit that a delivery says is the head of the wiki's branch. */
async function pushedHead(backend: Backend, body: Uint8Array<ArrayBuffer>): Promise<string | null> {
  const push = pushSchema.safeParse(await new Response(body).json().catch(() => null)).data;
  const branch = backend.variable("HEDGEROW_GITHUB_BRANCH") ?? push?.repository.default_branch;
  return push?.ref === `refs/heads/${branch}` ? push.after : null;
}

async function bringIn(backend: Backend, body: Uint8Array<ArrayBuffer>): Promise<void> {
  const pushed = await pushedHead(backend, body);
  // A delivery can arrive before GitHub's API shows the push.
  if (pushed && pushed !== (await backend.catalog.head())) await backend.content.head(pushed);
  await catchUp(backend);
}

/**
 * A delivery only says "look at the repository". Its payload at most makes that look wait, so one
 * that is late, repeated, cut short or about another branch can do no harm.
 */
export async function webhookResponse(backend: Backend, request: Request): Promise<Response> {
  const body = new Uint8Array(await request.arrayBuffer());
  const refusal = await checkDelivery(backend, request, body);
  if (refusal) {
    logRefusal(refusal.code, { route: "/api/webhook" });
    return refusalResponse(refusal);
  }
  const event = request.headers.get("x-github-event");
  if (event !== "push" && event !== "pull_request") return Response.json({ status: "ignored" });
  const work = bringIn(backend, body)
    .then(() => followProposals(backend))
    .then(() => Response.json({ status: "caught-up" }));
  const reply = await Promise.race([work, sleep(PATIENCE_MS, null, { ref: false })]);
  if (reply) return reply;
  backend.later(work);
  return Response.json({ status: "catching-up" }, { status: 202 });
}
