import { randomBytes } from "node:crypto";
import { z } from "zod";
import { readHash, type Database } from "../storage/database.ts";
import { accountKey } from "./new-account.ts";

/** The groups that an admin gives. The others follow from an account's age and edits. */
export const GRANTED_GROUPS = ["trusted", "bot", "moderator", "admin"] as const;
export type GrantedGroup = (typeof GRANTED_GROUPS)[number];

export const TOKEN_FIELD = "token:";

const flag = z.stringbool().default(false);

const accountSchema = z.object({
  name: z.string(),
  created: z.coerce.number(),
  /** Replacing it ends every session and every reset link. */
  stamp: z.string(),
  /** Empty for an account that signs in through GitHub or by API token only. */
  passwordHash: z.string().default(""),
  email: z.string().default(""),
  emailConfirmed: flag,
  githubId: z.string().default(""),
  groups: z
    .string()
    .default("")
    .transform((list) => GRANTED_GROUPS.filter((group) => list.split(",").includes(group))),
  edits: z.coerce.number().default(0),
  disabled: flag,
  /** The vandal score disabled it, and no moderator did, so an approval may enable it. */
  disabledByScore: z.stringbool().optional(),
});

const tokenSchema = z.object({
  id: z.string(),
  label: z.string(),
  created: z.number(),
  digest: z.string(),
});

export type StoredToken = z.infer<typeof tokenSchema>;
export type AccountFields = z.infer<typeof accountSchema>;
export type Account = AccountFields & { tokens: StoredToken[] };

export function newStamp(): string {
  return randomBytes(12).toString("hex");
}

export async function readAccount(db: Database, name: string): Promise<Account | null> {
  const fields = await readHash(db, accountKey(name));
  if (fields.size === 0) return null;
  const tokens = [...fields]
    .filter(([field]) => field.startsWith(TOKEN_FIELD))
    .map(([, stored]) => tokenSchema.parse(JSON.parse(stored)));
  return { ...accountSchema.parse(Object.fromEntries(fields)), tokens };
}

export function flatten(fields: Partial<AccountFields>): string[] {
  return Object.entries(fields).flatMap(([field, value]) => [field, String(value)]);
}

const UPDATE = `
local stamp = redis.call("HGET", KEYS[1], "stamp")
if not stamp or (ARGV[1] ~= "" and ARGV[1] ~= stamp) then return 0 end
redis.call("HSET", KEYS[1], unpack(ARGV, 2))
return 1`;

/** Writes only these fields. False if there is no such account, or its stamp is not `ifStamp`. */
export async function updateAccount(
  db: Database,
  name: string,
  fields: Partial<AccountFields>,
  ifStamp = "",
): Promise<boolean> {
  const keys = [db.key(accountKey(name))];
  return Number(await db.redis.eval(UPDATE, keys, [ifStamp, ...flatten(fields)])) === 1;
}
