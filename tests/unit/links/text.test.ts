import fc from "fast-check";
import { expect, test } from "vitest";
import { Budget } from "../../../src/defences/links/budget.ts";
import { reportOnList } from "../../../src/defences/links/list-report.ts";
import { readList } from "../../../src/defences/links/list.ts";
import { RuleSet } from "../../../src/defences/links/rule-set.ts";
import { matchText, spellingsOfName } from "../../../src/defences/links/text-matcher.ts";

const r = String.raw;

function hits(list, after, before = "") {
  const rules = RuleSet.of("text-blacklist", "text", readList(list, "text").rules);
  return matchText(rules, { before: [before], after: [after] }, new Budget({ clock: () => 0 }));
}

test.each([
  [r`\bviagra\b`, ["VIAGRA!", "vi\u200bag\u00adra", "vіаgrа", "ｖｉａｇｒａ", "𝐯𝐢𝐚𝐠𝐫𝐚", "víägra"]],
  [
    r`\bviagra\b`,
    ["ᴠɪᴀɢʀᴀ", "vi**ag**ra", "_viagra_", "&#118;i&shy;agra", "vi<b></b>agra", "V1AGRA"],
  ],
  [r`\bcasino\b`, ["СΑSΙΝΟ", "CASIN0", "“casino”", "ⓒⓐⓢⓘⓝⓞ", "CASİNO", "саѕіnо"]],
  [r`\bcialis\b`, ["ciaIis", "cia1is"]],
  ["Buy Cheap pills", ["buy\ncheap   PILLS", "buy\u00a0cheap\u2003pills", "ВUY сhеар рills"]],
  [r`\bКазино\b`, ["«КАЗИНО»", "кaзинo", "KAЗИHO", "кази\u0301но"]],
  [r`кредит\w+ [а-я]{5}\b`, ["Кредитная КАРТА"]],
  ["cheap pills", ["[cheap](Home) pills", "[[cheap]] pills", "[[Home|cheap]] [[Shop|pills]]"]],
  ["cheap pills", ["cheap<br>pills", "> cheap\n> pills", "ch[]()eap pills"]],
  [r`\bcasino\b`, ["🅲🅰🆂🅸🅽🅾", "🅒🅐🅢🅘🅝🅞", "🇨🇦🇸🇮🇳🇴"]],
  ["crédit rapide", ["CRÉDIT RAPIDE", "cre\u0301dit rapide", "сrédit rapide"]],
  ["代开.?发票", ["专业代\u200b开发票", "代开各发票"]],
  [r`\u4ee3\u5f00`, ["代开"]],
  ["we are #1 # boast", ["We are #1"]],
  [r`https?:\/\/(\S*?)(-side-effects|pharm)\S*\.com  # as in DokuWiki`, ["see www.bestpharma.com"]],
])("%s refuses %j", (rule, texts) => {
  expect(texts.filter((text) => hits(rule, text).length === 0)).toEqual([]);
});

test.each([
  [r`\bcialis\b`, "a specialist"],
  [r`\bказино\b`, "казиноман"],
  ["bet", "Ветер и ВЕТКИЙ"],
  ["porn", "pom pom"],
  ["we are #1", "we are here"],
  ["c# jobs", "c is a language"],
  ["cá độ", "ca do"],
  ["free money", "It is free\n\nMoney is not"],
])("%s allows %j", (rule, text) => expect(hits(rule, text)).toEqual([]));

test("a page that holds a phrase can be edited, but cannot gain more of it", () => {
  const before = "Teh casino is shut.";
  expect(hits("casino", "The casino is shut.", before)).toEqual([]);
  expect(hits("casino", `${before}\n\n${before}`, before)).toMatchObject([
    { match: "casino", line: 1 },
  ]);
  expect(hits(r`\bcialis\b`, "cialis", "specialist")).toHaveLength(1);
});

test("a phrase is found anywhere in a long paragraph, whatever is hidden in it", () => {
  const invisible = fc.constantFrom("", "\u200b", "\u2060", "\ufe0f", "\u{e0041}", "\u202e");
  const property = fc.property(fc.nat(1500), invisible, (words, gap) => {
    const text = `${"pond ".repeat(words)}${Array.from("cheap pills").join(gap)}${" frog".repeat(500)}`;
    expect(hits(r`\bcheap pills\b`, text)).toMatchObject([{ match: "cheap pills" }]);
    expect(hits("cheap pills", text, `${"newt ".repeat(40)}${text}`)).toEqual([]);
  });
  fc.assert(property, { seed: 3, numRuns: 150 });
});

test("a capital letter can part the words of a name", () => {
  expect(spellingsOfName("BuyCheap_pills")).toContain("Buy Cheap pills");
});

test("any rule is either refused or runs", () => {
  const part = fc.constantFrom(
    ...Array.from("[]^-\\()|*?.{}яЁ发（ \u200b"),
    r`\b`,
    r`\Q`,
    r`\E`,
    r`\u00e9`,
  );
  const property = fc.property(fc.array(part, { maxLength: 8 }), (parts) => {
    const { errors } = reportOnList("text-blacklist", parts.join(""));
    const found = hits(parts.join(""), "я ё 发 (é)");
    if (errors.length > 0) expect(found).toEqual([]);
  });
  fc.assert(property, { seed: 4, numRuns: 500 });
});

test("text that cannot be checked in time is not taken for clean", () => {
  expect(hits(r`(a+)+\1b$`, `${"a".repeat(60)}b!`)).toMatchObject([{ unchecked: true, line: 1 }]);
});

test("a phrase draws no warning, a part of an everyday word does, and a catch-all is refused", () => {
  expect(
    reportOnList("text-blacklist", "call now\n\\bказино\\b\ncialis\nspam|\n\\s"),
  ).toMatchObject({
    warnings: [{ line: 3, message: expect.stringContaining("specialist") }],
    errors: [{ line: 4 }, { line: 5 }],
  });
});
