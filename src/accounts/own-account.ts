import { refuse, type Refusal } from "../core/refusal.ts";
import { readAccount, type Account } from "./account.ts";
import type { Visit } from "./visit.ts";

export async function ownAccount({ backend, editor }: Visit): Promise<Account | Refusal> {
  const account = editor.kind === "account" ? await readAccount(backend.db, editor.name) : null;
  return account ?? refuse("unauthenticated", "Sign in with an account to do that.");
}
