import { z } from "zod";
import type { Account } from "../../../accounts/account.ts";
import { readCookie, type Cookie } from "../../../accounts/cookies.ts";
import { wikiUrl } from "../../urls.ts";
import { parseInput } from "../../../core/input.ts";
import { publicNameSchema } from "../../../accounts/name.ts";
import { accountByGitHubId, createAccount } from "../../../accounts/registry.ts";
import { readToken, signToken, type Claims } from "../../../accounts/signed-token.ts";
import { MINUTE, SECOND } from "../../../core/clock.ts";
import { logFault } from "../../../core/log-line.ts";
import { isRefusal, refuse, type Refusal } from "../../../core/refusal.ts";
import type { Visit } from "../../../accounts/visit.ts";
import type { Backend } from "../../../storage/backend.ts";
import {
  finishHandshake,
  gitHubApp,
  startHandshake,
  type GitHubUser,
} from "../../../accounts/github-oauth.ts";
import { DISABLED } from "./sign-in.ts";
import { checkNewcomer, SIGN_UP_CLOSED } from "./sign-up.ts";

const PROGRESS_COOKIE = "hedgerow_github";
const STEP_LIFETIME = 15 * MINUTE;

type Step = "github-state" | "github-sign-up";

const NOT_SET_UP = refuse("not-found", "This wiki does not offer GitHub sign-in.");
const START_AGAIN = refuse(
  "invalid-request",
  "GitHub sign-in was cancelled, took too long, or began in another browser. Start again.",
);

/** Ties each step to the browser that began it, so nobody can be led into another's account. */
async function progressCookie(backend: Backend, step: Step, claims: Claims): Promise<Cookie> {
  const value = await signToken(backend.secret, step, claims, backend.db.clock() + STEP_LIFETIME);
  return { name: PROGRESS_COOKIE, value, seconds: STEP_LIFETIME / SECOND };
}

async function readProgress(backend: Backend, step: Step, request: Request): Promise<Claims> {
  const token = readCookie(request.headers.get("cookie"), PROGRESS_COOKIE) ?? "";
  return (await readToken(backend.secret, step, token, backend.db.clock())) ?? {};
}

export async function leaveForGitHub(
  backend: Backend,
  site: URL,
  next: string,
): Promise<{ url: string; cookie: Cookie } | Refusal> {
  const app = gitHubApp(backend);
  if (!app) return NOT_SET_UP;
  const { url, ...handshake } = await startHandshake(app, site);
  return { url, cookie: await progressCookie(backend, "github-state", { ...handshake, next }) };
}

/** Accounts go by GitHub's id, since a login can be given up and taken by someone else. */
export async function returnFromGitHub(
  { backend, settings }: Visit,
  request: Request,
): Promise<{ account: Account; next: string } | { newcomer: Cookie } | Refusal> {
  const app = gitHubApp(backend);
  if (!app) return NOT_SET_UP;
  const callback = new URL(request.url);
  const {
    state,
    verifier,
    next = wikiUrl("/"),
  } = await readProgress(backend, "github-state", request);
  const expected =
    callback.searchParams.get("state") === state && callback.searchParams.has("code");
  if (!state || !verifier || !expected) return START_AGAIN;

  let user: GitHubUser;
  try {
    user = await finishHandshake(app, { state, verifier }, callback);
  } catch (error) {
    logFault("github-sign-in", error);
    return refuse("unavailable", "GitHub did not confirm who you are. Try again.");
  }
  const account = await accountByGitHubId(backend.db, user.id);
  if (account) return account.disabled ? DISABLED : { account, next };
  if (!settings.accounts.signUp) return SIGN_UP_CLOSED;
  return { newcomer: await progressCookie(backend, "github-sign-up", { ...user, next }) };
}

/** The person whom GitHub has vouched for, and who has yet to pick a name. */
export async function gitHubNewcomer(
  backend: Backend,
  request: Request,
): Promise<(GitHubUser & { next: string }) | Refusal> {
  const { id, login, next = wikiUrl("/") } = await readProgress(backend, "github-sign-up", request);
  return id && login ? { id, login, next } : START_AGAIN;
}

export async function signUpWithGitHub(
  visit: Visit,
  user: GitHubUser,
  input: unknown,
): Promise<Account | Refusal> {
  const wanted = parseInput(z.object({ name: publicNameSchema }), input);
  if (isRefusal(wanted)) return wanted;
  const refusal = await checkNewcomer(visit, wanted.name);
  return refusal ?? createAccount(visit.backend.db, { name: wanted.name, githubId: user.id });
}
