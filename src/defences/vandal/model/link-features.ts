import { getDomain } from "tldts";
import { isWellKnownSite } from "../../../core/well-known-sites.ts";
import type { Link } from "./find-links.ts";
import { advertWords } from "./advert-words.ts";
import { phoneNumbersIn } from "./phone-numbers.ts";
import { isFileHost, isProgram, isShortener } from "./sites.ts";
import { mixedScriptWords } from "./shapes.ts";
import { spamGoodsIn } from "./lexicon.ts";
import { gramGroup, logOdds, tokenGroup, type Features, type LinearModel } from "./linear-model.ts";
import { registerKey } from "./text-features.ts";
import { wordsOf, type ParsedEdit } from "./parse-edit.ts";

type Signals = Features["signals"];

const LEAST_ADVERT_WORDS = 25;
const READ_WORDS = 1500;
const LIST_ITEM = /^\s*(?:[-*+#|]|\d+\.)/;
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

/** One owner's corner of a shared host has none of the host's good name. */
export function isFamous(site: string, domains: LinearModel): boolean {
  if (site.includes("/") || getDomain(site) !== site) return false;
  return isWellKnownSite(site) || isWellKnown(site, domains);
}

function isFrontPage({ path }: Link): boolean {
  return path.length <= 2;
}

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

function isNamedByLabel({ label, site, host }: Link): boolean {
  const name = wordsOf(label ?? "").join("");
  return name.length > 2 && `${host}${site}`.replace(/\W/g, "").includes(name);
}

/** Where the new links lead, and how they were put in. */
function linkSignals(parsed: ParsedEdit, domains: LinearModel, labelWords: string[]): Signals {
  const { newLinks: links, freshWords, droppedWords, summary, oldSize } = parsed;
  const share = (test: (link: Link) => boolean): number => links.filter(test).length / links.length;
  const odds = [...new Set(links.map(({ domain }) => domain))].map((domain) =>
    domainOdds(domain, domains),
  );
  const otherWords = Math.max(0, freshWords.length - labelWords.length - links.length);
  const addresses = links.slice(0, 50).map(({ host, path }) => wordsOf(host + path).join(" "));
  const anchors = `${labelWords.slice(0, READ_WORDS).join(" ")} ${addresses.join(" ")}`;
  const said = new Set(wordsOf(summary));
  const isObscure = odds.some((value) => value > WELL_KNOWN_ODDS);
  return {
    noSummary: Number(summary === ""),
    summaryNamesLink: Number(labelWords.some((word) => word.length > 2 && said.has(word))),
    linkOnNewPage: Number(oldSize === 0 && isObscure),
    swapsLinks: Number(parsed.droppedLinks > 0),
    manyLinks: Math.log1p(Math.min(links.length, 10)),
    repeatsSite:
      Math.log(Math.min(4, links.length / new Set(links.map(({ site }) => site)).size)) *
      Number(isObscure),
    worstDomain: odds.reduce((a, b) => Math.max(a, b)) / 2,
    meanDomain: odds.reduce((a, b) => a + b) / odds.length / 2,
    shortener: Number(links.some(({ domain }) => isShortener(domain) || isFileHost(domain))),
    program: Number(isObscure && links.some(({ path }) => isProgram(path))),
    frontPage: share(isFrontPage),
    deepPath: share(({ path }) => path.split("/").length > 3 || /[?#]/.test(path)),
    subdomain: share(({ host, domain }) => host !== domain && host !== `www.${domain}`),
    html: share(({ form }) => form === "html"),
    bare: share(({ form }) => form === "bare"),
    forumMarkup: Number(/\[(?:url|link)[=\]]/i.test(parsed.linkable)),
    listed: share(({ lead }) => LIST_ITEM.test(lead)),
    listedByName: share((link) => LIST_ITEM.test(link.lead) && isNamedByLabel(link)),
    hidden: share(({ label }) => label !== null && /^[\s.,]*$/.test(label)),
    sellingLabel: Math.log1p(Math.min(3, advertWords("trades", anchors).length)),
    onlyLinks: Number(otherWords <= 1 && !links.every(({ domain }) => RESERVED.test(domain))),
    slippedIn: Number(parsed.removedProse !== "" && otherWords <= 3 && droppedWords.length <= 3),
  };
}

/** Whether the text reads like an advert or like a wiki. */
function proseSignals(parsed: ParsedEdit, words: string[], register: LinearModel): Signals {
  const { addedProse, codeWords, summary, oldSize, newSize, droppedWords, newLinks } = parsed;
  const text = words.join(" ");
  const typed = parsed.fresh.slice(0, READ_WORDS).join(" ");
  const density = (found: number): number =>
    Math.min(2, Math.log1p((8 * found) / Math.sqrt(words.length + 30)));
  const spoken = words.reduce(
    (sum, word) => sum + (register.tokens.get(registerKey(word)) ?? 0),
    0,
  );
  return {
    noLink: Number(newLinks.length === 0),
    summaryLength: Math.log1p(Math.min(summary.length, 60)) / 3,
    newPage: Number(oldSize === 0),
    pageSize: Math.log1p(Math.min(oldSize, 20_000) / 2000),
    overwrites: Math.min(1, (droppedWords.length * 6) / (oldSize + 100)),
    shrinks: Number(newSize < oldSize / 2),
    editsLines: Number(parsed.removedProse !== ""),
    length: Math.log1p(Math.min(words.length, 400)) / 2,
    spamGoods: Math.min(
      2,
      spamGoodsIn(`${text} ${newLinks.map(({ domain }) => domain).join(" ")}`).length,
    ),
    trades: density(advertWords("trades", text).length),
    salesTalk: density(advertWords("pitch", text).length),
    flattery: density(advertWords("flattery", text).length),
    spoken: spoken / (words.length + 5),
    phone: Math.log1p(Math.min(3, phoneNumbersIn(typed).length)),
    mixedScripts: Math.log1p(Math.min(3, mixedScriptWords(words).length)),
    code: Number(codeWords.length > 0),
    wikiLinks: Number(/\[\[(?!http)|\]\((?!http)/.test(addedProse)),
    listLines: count(addedProse, /^ *(?:[-*+|]|\d+\.) /gm) / (count(addedProse, /^./gm) + 1),
    technical: Math.min(
      1.5,
      (15 * count(typed, /[a-z][A-Z_]|\w\(\)|[{}=$`]|\d\.\d| --?[a-z]/g)) / (words.length + 15),
    ),
  };
}

/** Evidence of spam, or null for a short edit that links to no new site. Who made it plays no part. */
export function linkFeatures(
  parsed: ParsedEdit,
  { domains, register }: Record<"domains" | "register", LinearModel>,
): Features | null {
  const { newLinks, summary, newTitle } = parsed;
  const words = [...wordsOf(newTitle), ...parsed.freshWords.slice(0, READ_WORDS)];
  if (newLinks.length === 0 && words.length < LEAST_ADVERT_WORDS) return null;
  const labelWords = wordsOf(newLinks.map(({ label }) => label ?? "").join(" "));
  const signals = {
    ...proseSignals(parsed, words, register),
    ...(newLinks.length > 0 && linkSignals(parsed, domains, labelWords)),
  };
  const addressWords = newLinks.flatMap(({ domain, path }) => [domain, ...wordsOf(path)]);
  const groups = [
    tokenGroup(21, 1, labelWords),
    tokenGroup(22, 1, addressWords),
    tokenGroup(23, 1.5, words),
    tokenGroup(24, 1, wordsOf(summary)),
  ];
  return { signals, groups };
}
