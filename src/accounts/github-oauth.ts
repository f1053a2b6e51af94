import * as oauth from "oauth4webapi";
import { z } from "zod";
import { wikiUrl } from "../core/base-path.ts";
import type { Backend } from "../storage/backend.ts";
import { isLoopback, reachableUrl } from "../storage/reachable.ts";

const TIMEOUT_MS = 8000;

export interface GitHubApp {
  server: oauth.AuthorizationServer & { authorization_endpoint: string };
  client: oauth.Client;
  clientSecret: string;
  userUrl: URL;
}

/** What must survive the trip to GitHub and back. */
export interface Handshake {
  state: string;
  verifier: string;
}

const userSchema = z.object({ id: z.int().transform(String), login: z.string() });
export type GitHubUser = z.infer<typeof userSchema>;

/** Null unless GitHub sign-in is set up. */
export function gitHubApp(backend: Backend): GitHubApp | null {
  const endpoint = (variable: string, standard: string, path: string): URL | null =>
    reachableUrl(backend, (backend.variable(variable) || standard).replace(/\/$/, "") + path);
  const id = backend.variable("HEDGEROW_GITHUB_CLIENT_ID");
  const clientSecret = backend.variable("HEDGEROW_GITHUB_CLIENT_SECRET");
  const issuer = endpoint("HEDGEROW_GITHUB_URL", "https://github.com", "/login/oauth")?.href;
  const userUrl = endpoint("HEDGEROW_GITHUB_API_URL", "https://api.github.com", "/user");
  if (!id || !clientSecret || !issuer || !userUrl) return null;
  const server = {
    issuer,
    authorization_endpoint: `${issuer}/authorize`,
    token_endpoint: `${issuer}/access_token`,
  };
  return { server, client: { client_id: id }, clientSecret, userUrl };
}

function callbackUrl(site: URL): string {
  return new URL(wikiUrl("/auth/github/callback"), site).href;
}

/** Asks for no scope: the public id and login are all that the wiki needs. */
export async function startHandshake(
  app: GitHubApp,
  site: URL,
): Promise<Handshake & { url: string }> {
  const state = oauth.generateRandomState();
  const verifier = oauth.generateRandomCodeVerifier();
  const query = new URLSearchParams({
    client_id: app.client.client_id,
    redirect_uri: callbackUrl(site),
    state,
    code_challenge: await oauth.calculatePKCECodeChallenge(verifier),
    code_challenge_method: "S256",
  });
  return { state, verifier, url: `${app.server.authorization_endpoint}?${query.toString()}` };
}

/** Throws if the person declined, the state is wrong or GitHub fails. The access token is not kept. */
export async function finishHandshake(
  { server, client, clientSecret, userUrl }: GitHubApp,
  { state, verifier }: Handshake,
  callback: URL,
): Promise<GitHubUser> {
  const options = {
    signal: AbortSignal.timeout(TIMEOUT_MS),
    [oauth.allowInsecureRequests]: isLoopback(userUrl) && isLoopback(new URL(server.issuer)),
  };
  const grant = await oauth.authorizationCodeGrantRequest(
    server,
    client,
    oauth.ClientSecretPost(clientSecret),
    oauth.validateAuthResponse(server, client, callback, state),
    callbackUrl(callback),
    verifier,
    options,
  );
  const { access_token } = await oauth.processAuthorizationCodeResponse(server, client, grant);
  const headers = new Headers({ accept: "application/vnd.github+json" });
  const user = await oauth.protectedResourceRequest(
    access_token,
    "GET",
    userUrl,
    headers,
    null,
    options,
  );
  return userSchema.parse(await user.json());
}
