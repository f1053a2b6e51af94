import type { ListName } from "../../core/paths.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Backend } from "../../storage/backend.ts";
import { appendLog } from "../../storage/logs.ts";
import { matchEmail } from "../../defences/links/email-matcher.ts";
import { loadIndex } from "./index-store.ts";
import { RuleSet } from "../../defences/links/rule-set.ts";
import { processorBudget } from "../../defences/links/processor-budget.ts";
import { ownList, repositoryVersions } from "./versions.ts";

/** Applies the link filter's mode. The log names the rule and never the address. */
export async function isEmailBlacklisted(
  backend: Backend,
  { links: { mode } }: Settings,
  email: string,
): Promise<boolean> {
  if (mode === "off") return false;
  const lists = [ownList("email-blacklist"), ownList("email-whitelist")];
  const versions = await repositoryVersions(backend, lists);
  const load = async (name: ListName): Promise<RuleSet | null> => {
    const version = versions.find(({ source }) => source === name);
    return version ? new RuleSet(name, "email", await loadIndex(backend.db, version)) : null;
  };
  const blacklist = await load("email-blacklist");
  const hit = matchEmail(
    { blacklist, whitelist: await load("email-whitelist") },
    email,
    processorBudget(),
  );
  if (hit && mode === "log") {
    const details = { ...hit, source: "email-blacklist" };
    await appendLog(backend.db, "links", { action: "would-refuse-email", details });
  }
  return hit !== null && mode === "enforce";
}
