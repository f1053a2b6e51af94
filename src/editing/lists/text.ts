/** The text blacklist in a wiki. It follows the link filter's mode and writes to its hit log. */
import { refuse, type Refusal } from "../../core/refusal.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Backend } from "../../storage/backend.ts";
import { appendLog } from "../../storage/logs.ts";
import { processorBudget } from "../../defences/links/processor-budget.ts";
import { RuleSet } from "../../defences/links/rule-set.ts";
import type { TextChange, TextHit } from "../../defences/links/text-matcher.ts";
import { loadIndex } from "./index-store.ts";
import { ownList, repositoryVersions } from "./versions.ts";

const SOURCE = "text-blacklist";

interface NewText extends TextChange {
  /** New titles, or a new account's name. */
  names: string[];
}

/** Null if the wiki has no such list. */
async function loadTextRules(backend: Backend): Promise<RuleSet | null> {
  const [version] = await repositoryVersions(backend, [ownList(SOURCE)]);
  return version ? new RuleSet(SOURCE, "text", await loadIndex(backend.db, version)) : null;
}

export async function findPhrases(
  rules: RuleSet,
  { before, after, names }: NewText,
): Promise<TextHit[]> {
  // A wiki with no such list need not load the table of look-alike letters.
  const { matchText, spellingsOfName } = await import("../../defences/links/text-matcher.ts");
  const change = { before, after: [...names.flatMap(spellingsOfName), ...after] };
  return matchText(rules, change, processorBudget());
}

/** Logs the hits, and gives a refusal unless the filter only logs. */
export async function settlePhrases(
  { db }: Backend,
  { links: { mode } }: Settings,
  hits: TextHit[],
  origin: { editor: string; address?: string; page?: string },
): Promise<Refusal | null> {
  if (hits.length === 0) return null;
  const action = mode === "enforce" ? "refused" : "would-refuse";
  const events = hits.map(({ match, rule, line }) => ({
    action,
    ...origin,
    details: { match, rule, line, source: SOURCE },
  }));
  await appendLog(db, "links", ...events);
  if (mode !== "enforce") return null;
  if (hits[0]?.unchecked) {
    return refuse("spam-text", "The text could not be checked in time. Add it in smaller parts.", {
      matches: [],
    });
  }
  const matches = [...new Set(hits.map(({ match }) => match))];
  const quoted = matches.map((match) => `"${match}"`).join(", ");
  return refuse(
    "spam-text",
    `This wiki does not accept these words: ${quoted}. Remove them and try again.`,
    { matches },
  );
}

export async function checkAccountName(
  backend: Backend,
  settings: Settings,
  name: string,
  sender: { editor: string; address: string },
): Promise<Refusal | null> {
  const rules = settings.links.mode === "off" ? null : await loadTextRules(backend);
  const hits = rules ? await findPhrases(rules, { before: [], after: [], names: [name] }) : [];
  const refusal = await settlePhrases(backend, settings, hits, sender);
  const message = "This wiki does not accept that name. Choose another.";
  return refusal && { ...refusal, message, fields: { name: message } };
}
