import type { Model } from "../../src/vandal/model/judge.ts";
import type { LinearModel } from "../../src/vandal/model/linear-model.ts";
import { linkFeatures } from "../../src/vandal/model/link-features.ts";
import { parseEdit } from "../../src/vandal/model/parse-edit.ts";
import { textFeatures } from "../../src/vandal/model/text-features.ts";
import { isKeptBack, trainDomains, trainRegister } from "./background.ts";
import { readExamples, readGoodUrls, readSpamDomains, type Example } from "./corpus.ts";
import { fit, type Sample } from "./logistic-regression.ts";
import { writtenExamples } from "./written.ts";

type Background = Pick<Model, "domains" | "register">;

/** Features are worked out once, however many folds use them. */
export interface TrainingSet {
  background: Background;
  examples: (Example & { text: Sample | null; links: Sample | null })[];
}

// Half of PAN's edits are bad, so a model fitted to it is too sure for a small wiki, where few
// are. Flattening its odds keeps their order, and asks for much more evidence before a hold.
const TEXT_SLOPE = 0.6;
const TEXT_SHIFT = -1.35;
// Spam is so rare among links that, unweighted, too little of it would reach the threshold.
const SPAM_WEIGHT = 3;
// Wikipedia gives nearly all the vandalism, and would otherwise decide what an ordinary edit is.
const SMALL_WIKI_COST = 3;

function withFeatures(example: Example, background: Background): TrainingSet["examples"][number] {
  const { set, bad } = example;
  const parsed = parseEdit(example.edit);
  // The shipped intercept is that of the small wikis.
  const stratum = set === "pan10" || set === "cluebot" ? set : undefined;
  const sample = { bad, weight: 1, stratum };
  const links = linkFeatures(parsed, background.domains);
  // Left to the link model. If both learned it, every link would be counted against an edit twice.
  const isLinkSpam = bad && links !== null && set === "ikiwiki";
  const text = textFeatures(parsed, background.register);
  const cost = set === "ikiwiki" ? SMALL_WIKI_COST : 1;
  return {
    ...example,
    text: isLinkSpam ? null : { ...sample, features: text, cost },
    links: links && { ...sample, features: links, weight: bad ? SPAM_WEIGHT : 1 },
  };
}

export function loadTrainingSet(corpus: string): TrainingSet {
  const edits = readExamples(corpus);
  const goodUrls = readGoodUrls(corpus);
  const spamDomains = readSpamDomains(corpus);
  const isShown = (url: string): boolean => !isKeptBack(url);
  const background = {
    domains: trainDomains(goodUrls.filter(isShown), spamDomains.filter(isShown)),
    register: trainRegister(edits),
  };
  const written = writtenExamples(goodUrls.filter(isKeptBack), spamDomains.filter(isKeptBack));
  const examples = [...edits, ...written].map((example) => withFeatures(example, background));
  return { background, examples };
}

function flattened({ bias, signals, tokens }: LinearModel): LinearModel {
  const scaled = <Key>([key, weight]: [Key, number]): [Key, number] => [key, weight * TEXT_SLOPE];
  return {
    bias: bias * TEXT_SLOPE + TEXT_SHIFT,
    signals: Object.fromEntries(Object.entries(signals).map(scaled)),
    tokens: new Map(Array.from(tokens, scaled)),
  };
}

export function train({ background, examples }: TrainingSet): Model {
  const text = examples.flatMap((example) => example.text ?? []);
  const links = examples.flatMap((example) => example.links ?? []);
  return {
    text: flattened(fit(text, { penalty: 1, leastWeight: 3, mostTokens: 20_000 })),
    links: fit(links, { penalty: 0.7, leastWeight: 2, mostTokens: 2500 }),
    ...background,
  };
}
