import { z } from "zod";
import { RIGHTS, type Group, type Right } from "../../core/editor.ts";

/** Whoever has either can take every other right, so admins always have them and nobody else can. */
export const ADMIN_ONLY_RIGHTS: Right[] = ["settings", "groups"];

const NEWCOMER: Right[] = ["edit", "purge"];
const ESTABLISHED: Right[] = [...NEWCOMER, "move", "upload"];
const MODERATING: Right[] = ["delete", "rollback", "review", "block", "protect", "logs"];

type RightsSchema = z.ZodDefault<z.ZodArray<z.ZodType<Right>>>;

function rightsOf(group: Group, defaults: Right[], who: string): RightsSchema {
  const allowed = RIGHTS.filter((right) => group === "admin" || !ADMIN_ONLY_RIGHTS.includes(right));
  const right = z.enum(allowed, {
    error: ({ input }) =>
      `${JSON.stringify(input)} is not a right that this group can have. Use ${allowed.join(", ")}.`,
  });
  return z.array(right).default(defaults).describe(`The rights of ${who}.`);
}

export const accountsSchema = z
  .strictObject({
    anonymousEditing: z
      .boolean()
      .default(true)
      .describe("Let people change the wiki without an account."),
    signUp: z.boolean().default(true).describe("Let people make their own accounts."),
    autoconfirmDays: z
      .number()
      .min(0, "Use 0 or more days.")
      .default(4)
      .describe("The age in days at which an account can become autoconfirmed."),
    autoconfirmEdits: z
      .int()
      .min(0, "Use 0 or more edits.")
      .default(10)
      .describe("The published edits that an account also needs to become autoconfirmed."),
    rights: z
      .strictObject({
        anonymous: rightsOf("anonymous", NEWCOMER, "people who are not signed in"),
        newbie: rightsOf("newbie", NEWCOMER, "accounts that are not yet autoconfirmed"),
        autoconfirmed: rightsOf(
          "autoconfirmed",
          ESTABLISHED,
          "autoconfirmed accounts, which include every member of the groups below",
        ),
        trusted: rightsOf("trusted", ESTABLISHED, "trusted editors"),
        bot: rightsOf("bot", [...ESTABLISHED, "noratelimit"], "bots"),
        moderator: rightsOf(
          "moderator",
          [...ESTABLISHED, ...MODERATING, "noratelimit", "spamblacklistlog"],
          "moderators",
        ),
        admin: rightsOf(
          "admin",
          RIGHTS.filter((right) => right !== "sboverride"),
          "admins and the admin token. They keep settings and groups whatever this says",
        ),
      })
      .prefault({})
      .describe("Rights by group"),
  })
  .describe("Accounts");

export type AccountSettings = z.infer<typeof accountsSchema>;
