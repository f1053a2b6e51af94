import type { Edit } from "../edit.ts";
import { logOdds, sigmoid, type Features, type LinearModel } from "./linear-model.ts";
import { linkFeatures } from "./link-features.ts";
import { readEdit } from "./reading.ts";
import { reasonsFor } from "./reasons.ts";
import { signsIn } from "./signs.ts";
import { textFeatures } from "./text-features.ts";

/** Three logistic regressions. `domains` judges a domain's name, as evidence for `links`. */
export type Model = Record<"text" | "links" | "domains", LinearModel>;

export interface Judgement {
  probability: number;
  /** Plain text for a moderator, the strongest first. May quote the edit. */
  reasons: string[];
}

const SIGN_PROBABILITY = 0.98;
const WORTH_EXPLAINING = 0.05;
const MOST_REASONS = 5;

/** An edit is good only if it is neither vandalism nor spam, and shows no plain sign of either. */
export function judge(model: Model, edit: Edit): Judgement {
  const reading = readEdit(edit);
  const weigh = (part: LinearModel, features: Features, fallback: string): Judgement => {
    const probability = sigmoid(logOdds(part, features));
    if (probability < WORTH_EXPLAINING) return { probability, reasons: [] };
    return { probability, reasons: [...reasonsFor(part, features, reading), fallback] };
  };
  const findings = [
    ...signsIn(reading).map((reason) => ({ probability: SIGN_PROBABILITY, reasons: [reason] })),
    weigh(model.text, textFeatures(reading), "Resembles known vandalism"),
  ];
  if (reading.links.length > 0) {
    findings.push(weigh(model.links, linkFeatures(reading, model.domains), "Resembles link spam"));
  }
  findings.sort((a, b) => b.probability - a.probability);
  return {
    probability: 1 - findings.reduce((good, { probability }) => good * (1 - probability), 1),
    reasons: [...new Set(findings.flatMap(({ reasons }) => reasons))].slice(0, MOST_REASONS),
  };
}
