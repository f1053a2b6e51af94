import { block } from "../people/blocking.ts";
import { requireRight } from "../../accounts/rights.ts";
import { isRefusal, type Refusal } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import { readAllHeld } from "../../editing/queue/held-edits.ts";
import { readRecords } from "../../editing/learning/published-edits.ts";
import { rejectHeld, showHeld } from "./review.ts";
import { LARGEST_WAVE } from "../../editing/queue/waves.ts";
import { addedDomains } from "./added-domains.ts";
import { cleanUp } from "../clean-up.ts";
import { blacklist } from "./spam.ts";

export interface WaveRemoved {
  domains: string[];
  rejected: number;
  blocked: number;
  /** The number of pages that were cleaned. */
  undone: number;
  /** Editors who could not be blocked, or whose published edits need a look. */
  left: string[];
}

/** Each reads an editor's history and makes a commit, and all must fit one function call. */
const MOST_CLEAN_UPS = 10;

/** Only for editors with a published edit that no moderator has seen. Most of a wave have none. */
async function cleanUpAfter(
  visit: Visit,
  editors: string[],
): Promise<Pick<WaveRemoved, "undone" | "left">> {
  const unseen = (await readRecords(visit.backend.db)).filter(
    (edit) => edit.source !== "moderator",
  );
  const published = editors.filter((name) => unseen.some(({ editor }) => editor === name));
  const left = published.splice(MOST_CLEAN_UPS);
  let undone = 0;
  for (const editor of published) {
    const cleaned = await cleanUp(visit, { editor, reason: "Spam", block: false });
    if (isRefusal(cleaned) || cleaned.incomplete.length > 0 || cleaned.next) left.push(editor);
    if (!isRefusal(cleaned)) undone += cleaned.undone.length;
  }
  return { undone, left };
}

/** The Spam action for a held edit and those `alike`. Only the first one's domains are listed. */
export async function markWaveAsSpam(
  visit: Visit,
  wave: { id: string; alike: string[]; domains: string[] },
): Promise<WaveRemoved | Refusal> {
  const first = requireRight(visit.editor, "block") ?? (await showHeld(visit, wave.id));
  if (isRefusal(first)) return first;
  const domains = addedDomains(first).filter((domain) => wave.domains.includes(domain));
  const unlisted = await blacklist(visit, domains, first.author);
  if (unlisted) return unlisted;

  const ids = [wave.id, ...wave.alike].slice(0, LARGEST_WAVE);
  const held = (await readAllHeld(visit.backend.db)).filter(({ id }) => ids.includes(id));
  const authors = [...new Set(held.map(({ author }) => author))];
  const blocks = await Promise.all(
    authors.map((target) => block(visit, { target, reason: "Spam" })),
  );
  const rejection = await rejectHeld(visit, { ids, reason: "Spam" });
  if (isRefusal(rejection)) return rejection;
  const blocked = authors.filter((_, at) => !isRefusal(blocks[at]));
  const { undone, left } = await cleanUpAfter(visit, blocked);
  const spared = authors.filter((author) => !blocked.includes(author));
  return { domains, ...rejection, blocked: blocked.length, undone, left: [...spared, ...left] };
}
