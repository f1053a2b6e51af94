import type { Link } from "./find-links.ts";
import { SALES_TALK, spamGoodsIn } from "./lexicon.ts";
import { gramGroup, logOdds, tokenGroup, type Features, type LinearModel } from "./linear-model.ts";
import { wordsOf, type ParsedEdit } from "./parse-edit.ts";

const BEST_ODDS = -4;
const WELL_KNOWN_ODDS = -2.5;
// Set aside for examples by RFC 2606, so no spammer can own one.
const RESERVED = /^example\.(?:com|net|org)$|\.(?:example|test|invalid|localhost)$/;

/** What a domain's name is like, to be compared with those on spam blacklists. */
export function domainFeatures(domain: string): Features {
  const [name = "", ...suffix] = domain.split(".");
  return {
    signals: { length: Math.log1p(name.length), hyphens: name.split("-").length - 1 },
    groups: [
      gramGroup(11, 2, [name], [3, 4]),
      tokenGroup(12, 2, [suffix.join(".")]),
      tokenGroup(13, 3, [domain]),
    ],
  };
}

function domainOdds(domain: string, domains: LinearModel): number {
  if (RESERVED.test(domain)) return BEST_ODDS;
  return Math.max(BEST_ODDS, logOdds(domains, domainFeatures(domain)));
}

export function isWellKnown(domain: string, domains: LinearModel): boolean {
  return logOdds(domains, domainFeatures(domain)) < WELL_KNOWN_ODDS;
}

function isFrontPage({ path }: Link): boolean {
  return path.length <= 2;
}

/** Evidence of link spam, or null with no link on the changed lines. Who made it plays no part. */
export function linkFeatures(parsed: ParsedEdit, domains: LinearModel): Features | null {
  if (parsed.links.length === 0) return null;
  const { newLinks, freshWords, droppedWords, codeWords, summary, oldSize } = parsed;
  const links = newLinks.length > 0 ? newLinks : parsed.links;
  const share = (test: (link: Link) => boolean): number => links.filter(test).length / links.length;
  const odds = [...new Set(links.map(({ domain }) => domain))].map((domain) =>
    domainOdds(domain, domains),
  );
  const labelWords = wordsOf(links.map(({ label }) => label ?? "").join(" "));
  const otherWords = Math.max(0, freshWords.length - labelWords.length - links.length);
  const sales = new Set(freshWords.filter((word) => SALES_TALK.has(word))).size;
  const linkText = [...freshWords, ...links.map(({ domain }) => domain)].join(" ");
  const signals = {
    noSummary: Number(summary === ""),
    summaryLength: Math.log1p(Math.min(summary.length, 60)) / 3,
    newPage: Number(oldSize === 0),
    pageSize: Math.log1p(oldSize / 2000),
    noNewLink: Number(newLinks.length === 0),
    swapsLinks: Number(newLinks.length > 0 && parsed.droppedLinks > 0),
    manyLinks: Math.log1p(Math.min(newLinks.length, 10)),
    worstDomain: odds.reduce((a, b) => Math.max(a, b)) / 2,
    meanDomain: odds.reduce((a, b) => a + b) / odds.length / 2,
    frontPage: share(isFrontPage),
    deepPath: share(({ path }) => path.split("/").length > 3 || /[?#]/.test(path)),
    subdomain: share(({ host, domain }) => host !== domain && host !== `www.${domain}`),
    www: share(({ host }) => host.startsWith("www.")),
    html: share(({ form }) => form === "html"),
    bracketed: share(({ form }) => form === "bracketed"),
    bare: share(({ form }) => form === "bare"),
    hidden: share(({ label }) => label !== null && /^[\s.,]*$/.test(label)),
    spamGoods: Math.min(2, spamGoodsIn(linkText).length),
    salesTalk: 2 * Math.sqrt(sales / (freshWords.length + 5)),
    otherWords: Math.log1p(Math.min(otherWords, 100)) / 2,
    onlyLinks: Number(otherWords <= 1),
    slippedIn: Number(parsed.removedProse !== "" && otherWords <= 3 && droppedWords.length <= 3),
    code: Number(codeWords.length > 0),
  };
  const groups = [
    tokenGroup(21, 1, labelWords),
    tokenGroup(
      22,
      1,
      links.flatMap(({ domain, path }) => [domain, ...wordsOf(path)]),
    ),
    tokenGroup(23, 1, freshWords),
    tokenGroup(24, 1, wordsOf(summary)),
  ];
  return { signals, groups };
}
