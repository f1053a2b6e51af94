import type { Config, Context } from "@netlify/edge-functions";
import { nameInToken } from "../../src/accounts/api-token.ts";
import { isNewOrBlocked } from "../../src/accounts/new-account.ts";
import { isSignedApiToken, OWNER_NAME, readSession } from "../../src/accounts/session.ts";
import { deployKind, variablesFor } from "../../src/settings/variables.ts";
import type { DeployKind, Variables } from "../../src/settings/variables.ts";
import { clientAddress } from "../../src/core/client-address.ts";
import { sameSecret } from "../../src/core/digest.ts";
import { createGate, type Gate } from "../../src/defences/gate/gate.ts";
import { openDatabase } from "../../src/storage/database.ts";

function required(variables: Variables, name: string): string {
  const value = variables[name];
  if (!value) throw new Error(`${name} is not set, so the gate cannot run`);
  return value;
}

function bearerToken(headers: Headers): string | undefined {
  return /^Bearer\s+(.+)$/i.exec(headers.get("authorization") ?? "")?.[1];
}

function openGate(variables: Variables): Gate {
  const secret = required(variables, "HEDGEROW_SECRET");
  const adminToken = required(variables, "HEDGEROW_ADMIN_TOKEN");
  const db = openDatabase({
    url: required(variables, "UPSTASH_REDIS_REST_URL"),
    token: required(variables, "UPSTASH_REDIS_REST_TOKEN"),
    namespace: variables.HEDGEROW_REDIS_NAMESPACE,
  });
  async function isSignedIn(headers: Headers): Promise<boolean> {
    const token = bearerToken(headers);
    if (token) return (await sameSecret(token, adminToken)) || isSignedApiToken(token, secret);
    return (await readSession(headers.get("cookie"), secret, db.clock())) !== null;
  }
  async function nameOf(headers: Headers): Promise<string | null> {
    const token = bearerToken(headers);
    if (token) return nameInToken(secret, token);
    const session = await readSession(headers.get("cookie"), secret, db.clock());
    return session && session.name !== OWNER_NAME ? session.name : null;
  }
  return createGate({
    db,
    secret,
    isSignedIn,
    accounts: { nameOf, isNewOrBlocked: (name, seasoning) => isNewOrBlocked(db, name, seasoning) },
  });
}

const CONDITIONAL = { sendConditionalRequest: true };
const gates: { [kind in DeployKind]?: { gate: Gate; variables: Variables } } = {};

function open({ deploy }: Context): { gate: Gate; variables: Variables } {
  const variables = variablesFor(deploy, Netlify.env.toObject());
  return { gate: openGate(variables), variables };
}

export default function handle(request: Request, context: Context): Promise<Response> {
  const { gate, variables } = (gates[deployKind(context.deploy)] ??= open(context));
  return gate(request, {
    address: clientAddress(context.ip, request.headers, (name) => variables[name]),
    next: (other) => (other ? context.next(other, CONDITIONAL) : context.next(CONDITIONAL)),
    waitUntil: (work) => context.waitUntil(work),
  });
}

// The integration adds the paths, which depend on its options.
export const config: Config = { onError: "bypass" };
