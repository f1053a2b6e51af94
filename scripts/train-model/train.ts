import type { Model } from "../../src/defences/vandal/model/judge.ts";
import type { LinearModel } from "../../src/defences/vandal/model/linear-model.ts";
import { linkFeatures } from "../../src/defences/vandal/model/link-features.ts";
import { parseEdit } from "../../src/defences/vandal/model/parse-edit.ts";
import { textFeatures } from "../../src/defences/vandal/model/text-features.ts";
import { isKeptBack, trainDomains, trainRegister } from "./background.ts";
import {
  readExamples,
  readGoodUrls,
  readSpamDomains,
  readWiki,
  WIKIS,
  type Example,
} from "./corpus.ts";
import { cachedFit } from "./fit-cache.ts";
import type { Sample } from "./logistic-regression.ts";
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
const SPAM_COST = 4;
// Half of all the spam is comments on one wiki, which must not decide what spam is.
const SPAM_COSTS: Partial<Record<Example["set"], number>> = { emacswiki: 1, tails: 2, ikiwiki: 3 };
// Wikipedia gives nearly all the vandalism, and would otherwise decide what an ordinary edit is.
const SMALL_WIKI_COST = 3;

function withFeatures(
  example: Example & { abuse?: string },
  background: Background,
): TrainingSet["examples"][number] {
  const { set, bad, abuse } = example;
  const parsed = parseEdit(example.edit);
  const isWikipedia = set === "pan10" || set === "cluebot";
  // The shipped intercept is that of the small wikis.
  const sample = { bad, weight: 1, stratum: isWikipedia ? set : undefined };
  const links = linkFeatures(parsed, background);
  // Each kind of abuse is left to one model. If both learned it, it would be counted twice.
  const isSpam =
    bad &&
    links !== null &&
    (abuse ? abuse !== "junk" : set === "ikiwiki" || parsed.newLinks.length > 0);
  const skipsText = isSpam || abuse === "hijack" || set === "written-prose";
  const skipsLinks = links === null || (bad && !isSpam) || abuse === "hijack";
  const cost = set === "ikiwiki" ? SMALL_WIKI_COST : 1;
  return {
    ...example,
    text: skipsText
      ? null
      : { ...sample, features: textFeatures(parsed, background.register), cost },
    links: skipsLinks
      ? null
      : { ...sample, features: links, cost: bad ? (SPAM_COSTS[set] ?? SPAM_COST) : 1 },
  };
}

export function loadTrainingSet(corpus: string): TrainingSet {
  const edits = readExamples(corpus);
  const wikis = WIKIS.flatMap((name) => readWiki(corpus, name));
  const goodUrls = readGoodUrls(corpus);
  const spamDomains = readSpamDomains(corpus);
  const isShown = (url: string): boolean => !isKeptBack(url);
  const background = {
    domains: trainDomains(goodUrls.filter(isShown), spamDomains.filter(isShown)),
    register: trainRegister(edits),
  };
  const written = writtenExamples(goodUrls.filter(isKeptBack), spamDomains.filter(isKeptBack));
  const examples = [...edits, ...wikis, ...written].map((example) =>
    withFeatures(example, background),
  );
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

function trainText(examples: TrainingSet["examples"]): LinearModel {
  const samples = examples.flatMap((example) => example.text ?? []);
  return flattened(cachedFit(samples, { penalty: 1, leastWeight: 3, mostTokens: 18_400 }));
}

function trainLinks(examples: TrainingSet["examples"]): LinearModel {
  const samples = examples.flatMap((example) => example.links ?? []);
  return cachedFit(samples, { penalty: 2, leastWeight: 3, mostTokens: 6000 });
}

export function train({ background, examples }: TrainingSet): Model {
  return { text: trainText(examples), links: trainLinks(examples), ...background };
}
