import type { Edit } from "../edit.ts";
import { logOdds, sigmoid, type Features, type LinearModel } from "./linear-model.ts";
import { linkFeatures } from "./link-features.ts";
import { passagesOf } from "./passages.ts";
import { readEdit, type Reading } from "./reading.ts";
import { quoted, reasonsFor } from "./reasons.ts";
import { signsIn } from "./signs.ts";
import { textFeatures } from "./text-features.ts";

/** `text` finds vandalism and `links` finds spam. They look words and domains up in the other two. */
export type Model = Record<"text" | "links" | "register" | "domains", LinearModel>;

export interface Judgement {
  probability: number;
  /** Plain text for a moderator, the strongest first. May quote the edit. */
  reasons: string[];
}

interface Finding {
  odds: number;
  reasons(): string[];
}

const SIGN_ODDS = 4;
// The worst of many sentences looks bad by chance, so a passage must do worse than a whole edit.
const PASSAGE_HANDICAP = { text: 0.5, links: 3.5 };
const ODDS_WORTH_EXPLAINING = -1.5;
const MOST_REASONS = 5;
const VERDICTS = { text: "Resembles known vandalism", links: "Resembles known link spam" };

function weigh(model: Model, reading: Reading, handicap = { text: 0, links: 0 }): Finding[] {
  const finding = (part: "text" | "links", features: Features): Finding => ({
    odds: logOdds(model[part], features) - handicap[part],
    reasons: () => [...reasonsFor(model[part], features, reading), VERDICTS[part]],
  });
  const links = linkFeatures(reading, model.domains);
  const text = finding("text", textFeatures(reading, model.register));
  return links ? [text, finding("links", links)] : [text];
}

function worstPassage(model: Model, reading: Reading): Finding | null {
  let worst: Finding | null = null;
  for (const passage of passagesOf(reading)) {
    for (const finding of weigh(model, readEdit(passage), PASSAGE_HANDICAP)) {
      if (finding.odds <= (worst?.odds ?? 0)) continue;
      const where = `One passage stands out: ${quoted([passage.added.trim()])}`;
      worst = { odds: finding.odds, reasons: () => [where, ...finding.reasons()] };
    }
  }
  return worst;
}

/** An edit is good only if it is neither vandalism nor spam, and shows no plain sign of either. */
export function judge(model: Model, edit: Edit): Judgement {
  const reading = readEdit(edit);
  const signs = signsIn(reading, model.domains);
  const findings = weigh(model, reading);
  if (signs.length === 0 && findings.every(({ odds }) => odds <= 0)) {
    const passage = worstPassage(model, reading);
    if (passage) findings.push(passage);
  }
  const allOdds = [...signs.map(() => SIGN_ODDS), ...findings.map(({ odds }) => odds)];
  const explained = findings
    .filter(({ odds }) => odds > ODDS_WORTH_EXPLAINING)
    .toSorted((a, b) => b.odds - a.odds)
    .flatMap((finding) => finding.reasons());
  return {
    probability: 1 - allOdds.reduce((good, odds) => good * sigmoid(-odds), 1),
    reasons: [...new Set([...signs, ...explained])].slice(0, MOST_REASONS),
  };
}
