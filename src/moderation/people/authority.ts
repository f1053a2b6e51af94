import { z } from "zod";
import type { Editor, Right } from "../../core/editor.ts";
import { isRefusal, refuse, type Refusal } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import { appendLog, type LogEvent } from "../../storage/logs.ts";
import { readAccount, type Account } from "../../accounts/account.ts";
import { rankOf } from "../../accounts/groups.ts";
import { parseInput } from "../../core/input.ts";
import { givenNameSchema } from "../../accounts/name.ts";
import { requireRight } from "../../accounts/rights.ts";

export const namedSchema = z.object({ name: givenNameSchema });

/** The first step of each operation: the right, then the input. */
export function admit<T>(
  { editor }: Visit,
  right: Right,
  schema: z.ZodType<T>,
  input: unknown,
): T | Refusal {
  return requireRight(editor, right) ?? parseInput(schema, input);
}

/** Admins may act on anyone. Others may act only on those below them. */
export function mayActOn(editor: Editor, account: Account): boolean {
  if (editor.groups.includes("admin")) return true;
  return rankOf(editor.groups) > rankOf(["autoconfirmed", ...account.groups]);
}

export async function findAccount(visit: Visit, name: string): Promise<Account | Refusal> {
  const account = await readAccount(visit.backend.db, name);
  return account ?? refuse("not-found", `There is no account named "${name}".`);
}

export async function findSubordinate(visit: Visit, name: string): Promise<Account | Refusal> {
  const account = await findAccount(visit, name);
  if (isRefusal(account) || mayActOn(visit.editor, account)) return account;
  return refuse("forbidden", `Only an admin can do that to ${account.name}.`);
}

export function logAction(
  { backend, editor }: Visit,
  action: string,
  about: Pick<LogEvent, "page" | "details">,
): Promise<void> {
  const event = { action, editor: editor.name, address: editor.address, ...about };
  return appendLog(backend.db, "admin", event);
}
