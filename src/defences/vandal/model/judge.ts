import { hijacksIn } from "./hijacks.ts";
import { logOdds, sigmoid, type Features, type LinearModel } from "./linear-model.ts";
import { linkFeatures } from "./link-features.ts";
import { passagesOf } from "./passages.ts";
import { parseEdit, type ParsedEdit } from "./parse-edit.ts";
import { quoted, reasonsFor } from "./reasons.ts";
import { signsIn } from "./signs.ts";
import { textFeatures } from "./text-features.ts";

/** `text` finds vandalism and `links` finds spam. They look words and domains up in the other two. */
export type Model = Record<"text" | "links" | "register" | "domains", LinearModel>;

export interface Judgement {
  /** The log-odds that the edit is bad, from the evidence that can be weighed. */
  odds: number;
  /** The least that the log-odds may be, whatever a wiki has learned. */
  floor: number;
  /** Plain text for a moderator, the strongest first. May quote the edit. */
  reasons: string[];
}

interface Finding {
  odds: number;
  reasons(): string[];
}

export const SIGN_ODDS = 4;
// Published, but near the top of the edits that moderators are shown.
const MOVED_LINK_ODDS = -1;
const NO_FLOOR = -30;
// The worst of many sentences looks bad by chance, so a passage must do worse than a whole edit.
const PASSAGE_HANDICAP = { text: 0.2, links: 3.5 };
// Most junk in the training data is new pages, so the text model is too hard on a short first draft.
const NEW_PAGE_HANDICAP = 0.5;
// One word tells too little. If it is junk or obscene, a sign says so.
const ONE_WORD_PAGE_HANDICAP = 1.5;
const ODDS_WORTH_EXPLAINING = -1.5;
const VERDICTS = { text: "Resembles known vandalism", links: "Resembles known spam" };

function newPageHandicap({ oldSize, freshWords }: ParsedEdit): number {
  if (oldSize !== 0) return 0;
  return freshWords.length === 1 ? ONE_WORD_PAGE_HANDICAP : NEW_PAGE_HANDICAP;
}

function weigh(model: Model, parsed: ParsedEdit, handicap = { text: 0, links: 0 }): Finding[] {
  const allowed = {
    ...handicap,
    text: handicap.text + newPageHandicap(parsed),
  };
  const finding = (part: "text" | "links", features: Features): Finding => ({
    odds: logOdds(model[part], features) - allowed[part],
    reasons: () => [...reasonsFor(model[part], features, parsed), VERDICTS[part]],
  });
  const links = linkFeatures(parsed, model);
  const text = finding("text", textFeatures(parsed, model.register));
  return links ? [text, finding("links", links)] : [text];
}

function worstPassage(model: Model, parsed: ParsedEdit): Finding | null {
  let worst: Finding | null = null;
  for (const passage of passagesOf(parsed)) {
    for (const finding of weigh(model, parseEdit(passage), PASSAGE_HANDICAP)) {
      if (finding.odds <= (worst?.odds ?? 0)) continue;
      const where = `One passage stands out: ${quoted([passage.added.trim()])}`;
      worst = { odds: finding.odds, reasons: () => [where, ...finding.reasons()] };
    }
  }
  return worst;
}

/**
 * A spammer often comes back to mend a link's markup. Such an edit adds no site, so it is never
 * held, but it ranks by how much the link looks like spam.
 */
function reworkingOdds(model: Model, parsed: ParsedEdit): number {
  if (parsed.reworkedLinks.length === 0) return NO_FLOOR;
  const features = linkFeatures({ ...parsed, newLinks: parsed.reworkedLinks }, model);
  return features
    ? Math.log(sigmoid(logOdds(model.links, features))) + MOVED_LINK_ODDS / 2
    : NO_FLOOR;
}

/** The log-odds that at least one of several independent findings is right. */
function anyOf(findings: Finding[]): number {
  const good = findings.reduce((product, { odds }) => product * sigmoid(-odds), 1);
  return Math.min(20, Math.max(-20, Math.log((1 - good) / good)));
}

/** An edit is good only if it is neither vandalism nor spam, and shows no plain sign of either. */
export function judge(model: Model, parsed: ParsedEdit): Judgement {
  const { reason, doubt } = hijacksIn(parsed, model.domains);
  const signs = [...(reason ? [reason] : []), ...signsIn(parsed, model.domains)];
  const findings = weigh(model, parsed);
  if (signs.length === 0 && findings.every(({ odds }) => odds <= 0)) {
    const passage = worstPassage(model, parsed);
    if (passage) findings.push(passage);
  }
  const explained = findings
    .filter(({ odds }) => odds > ODDS_WORTH_EXPLAINING)
    .toSorted((a, b) => b.odds - a.odds)
    .flatMap((finding) => finding.reasons());
  const unsignedFloor = doubt ? MOVED_LINK_ODDS : reworkingOdds(model, parsed);
  return {
    odds: anyOf(findings),
    floor: signs.length > 0 ? SIGN_ODDS : unsignedFloor,
    reasons: [...signs, ...(doubt && !reason ? [doubt] : []), ...explained],
  };
}
