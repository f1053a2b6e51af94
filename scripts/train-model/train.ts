import type { Model } from "../../src/vandal/model/judge.ts";
import type { LinearModel } from "../../src/vandal/model/linear-model.ts";
import { domainFeatures, linkFeatures } from "../../src/vandal/model/link-features.ts";
import { readEdit } from "../../src/vandal/model/reading.ts";
import { textFeatures } from "../../src/vandal/model/text-features.ts";
import { domainOf, type Example } from "./corpus.ts";
import { fit, type Sample } from "./logistic-regression.ts";

/** An example with its features, which every fold shares. */
export interface Prepared extends Example {
  text: Sample;
  links: Sample | null;
}

export function trainDomains(goodUrls: string[], spamDomains: string[]): LinearModel {
  const good = Map.groupBy(goodUrls, (url) => domainOf(url) ?? "");
  const sample = (domain: string, bad: boolean, weight: number): Sample => ({
    features: domainFeatures(domain),
    bad,
    weight,
  });
  const samples = [
    ...Array.from(good, ([domain, urls]) => sample(domain, false, 2 * Math.sqrt(urls.length))),
    ...spamDomains.filter((domain) => !good.has(domain)).map((domain) => sample(domain, true, 1)),
  ];
  return fit(samples, { penalty: 2, leastWeight: 2.5, mostTokens: 12_000 });
}

export function prepare(example: Example, domains: LinearModel): Prepared {
  const { set, bad } = example;
  const reading = readEdit(example.edit);
  // The shipped intercept is the git-backed wiki's, the one most like ours.
  const shared = {
    bad,
    weight: 1,
    stratum: set === "pan10" || set === "cluebot" ? set : undefined,
  };
  return {
    ...example,
    text: { ...shared, features: textFeatures(reading) },
    links:
      reading.links.length > 0 ? { ...shared, features: linkFeatures(reading, domains) } : null,
  };
}

export function train(examples: Prepared[], domains: LinearModel): Model {
  const text = examples.map((example) => example.text);
  const links = examples.flatMap((example) => example.links ?? []);
  return {
    text: fit(text, { penalty: 1, leastWeight: 3, mostTokens: 24_000 }),
    links: fit(links, { penalty: 0.7, leastWeight: 2, mostTokens: 3000 }),
    domains,
  };
}
