import type { Config, Context } from "@netlify/edge-functions";
import { isSignedApiToken, readSession } from "../../src/accounts/session.ts";
import { sameSecret } from "../../src/core/digest.ts";
import { createGate, type Gate } from "../../src/gate/gate.ts";
import { openDatabase } from "../../src/storage/database.ts";

function required(name: string): string {
  const value = Netlify.env.get(name);
  if (!value) throw new Error(`${name} is not set, so the gate cannot run`);
  return value;
}

function openGate(): Gate {
  const secret = required("HEDGEROW_SECRET");
  const adminToken = required("HEDGEROW_ADMIN_TOKEN");
  const db = openDatabase({
    url: required("UPSTASH_REDIS_REST_URL"),
    token: required("UPSTASH_REDIS_REST_TOKEN"),
    namespace: Netlify.env.get("HEDGEROW_REDIS_NAMESPACE") || undefined,
  });
  async function isSignedIn(headers: Headers): Promise<boolean> {
    const token = /^Bearer\s+(.+)$/i.exec(headers.get("authorization") ?? "")?.[1];
    if (token) return (await sameSecret(token, adminToken)) || isSignedApiToken(token, secret);
    return (await readSession(headers.get("cookie"), secret, db.clock())) !== null;
  }
  return createGate({ db, secret, isSignedIn });
}

let gate: Gate | undefined;

export default function handle(request: Request, context: Context): Promise<Response> {
  gate ??= openGate();
  return gate(request, {
    address: context.ip,
    next: () => context.next({ sendConditionalRequest: true }),
    waitUntil: (work) => context.waitUntil(work),
  });
}

export const config: Config = {
  path: "/*",
  // Plain file names only: anything encoded could be decoded into another route.
  excludedPath: "/_astro/:file([\\w.\\-]+)",
  onError: "bypass",
};
