import { editOf } from "../../src/defences/vandal/edit.ts";
import { domainOf, type Example } from "./corpus.ts";
import { seededPick, type Pick } from "./random.ts";
import { ADVERTS, HONEST_PROSE } from "./written-prose.ts";
import { LINK_LABELS, LINK_SENTENCES, ORDINARY, SPAM, VANDALISM } from "./written-text.ts";

const SEED = 1;
const SUMMARIES = ["", "", "", "", "", "update", "edit", "add a note", "added info", "more"];
const PAGE_BYTES = [0, 40, 300, 1500, 6000];
const GOOD_LINKS = 240;

function goodLink(pick: Pick, url: string): string {
  const label = pick([pick(LINK_LABELS), domainOf(url)?.split(".")[0]]);
  const link = pick([`[${label}](${url})`, `[${label}](${url})`, `[${label}](${url})`, url]);
  return pick(LINK_SENTENCES).replace("@", () => link);
}

/** Puts each written text on pages of several sizes. The URLs must be new to the domain model. */
export function writtenExamples(goodUrls: string[], spamDomains: string[]): Example[] {
  const pick = seededPick(SEED);
  const example = (page: string, text: string, bad: boolean): Example => {
    const before = "\n".repeat(pick(PAGE_BYTES));
    const replaced = before ? pick(["", "", "", pick(ORDINARY)]) : "";
    const author = { summary: pick(SUMMARIES), anonymous: pick([true, true, true, false]) };
    const edit = editOf({ before: before + replaced, after: before + text, ...author });
    return { id: page, set: "written", page, bad, edit };
  };
  const twice = (texts: string[]): string[] => [...texts, ...texts];
  const sites = [...Map.groupBy(goodUrls, domainOf).values()];
  const goodLinks = Array.from({ length: GOOD_LINKS }, () => goodLink(pick, pick(pick(sites))));
  const prose = (texts: string[], bad: boolean, url: () => string): Example[] =>
    [...texts, ...twice(texts)].map((text) => ({
      ...example(text, text.replace("@", url), bad),
      set: "written-prose",
    }));
  return [
    ...[...ORDINARY, ...twice(ORDINARY), ...goodLinks].map((text) => example(text, text, false)),
    ...twice(VANDALISM).map((text) => example(text, text, true)),
    ...twice(SPAM).map((text) =>
      example(text, text.replace("@", `https://${pick(spamDomains)}/`), true),
    ),
    ...prose(HONEST_PROSE, false, () => pick(pick(sites))),
    ...prose(ADVERTS, true, () => `https://${pick(spamDomains)}/`),
  ];
}
