import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { externalLinks } from "../../../src/wiki/markdown/links.ts";
import { elementsOf, htmlOf, render } from "../../support/markup.ts";

// prettier-ignore
const URLS = [
  "http://a.test/x", "HTTPS://b.test", "//c.test", "\\\\d.test", "/\\e.test", "http:f.test",
  "https:\\g.test", "h&#116;tp://h.test", "&#47;&#47;i.test", "ht&Tab;tp://j.test",
  " \u0001//k.test", "/&#10;/l.test", "www.m.test", "http://u@n.test", "mailto:o@p.test",
  "q@r.test", "/.//s.test", "/wiki//t.test", "/special/..//u.test", "%2F%2Fv.test",
  "javascript:go()", "java&#9;script:go()", "data:text/html,x", "vbscript:x", "Page", "#top",
  "../a.png", "?a=b",
];
// prettier-ignore
const FORMS = [
  "[t](%)", "[t](<%>)", "![t](%)", "<%>", " % ", "[r]\n\n[r]: %\n", "[[%]]", "[[%|t]]",
  "![[%/a.png]]", "[^1]\n\n[^1]: %\n", '<a href="%">', "<a href=%>", "<img src='%'>",
  '<img srcset="%">', '<video poster="%">', '<q cite="%">', '<base href="%">',
  '<td background="%">', '<p style="background:url(%)">', '<form action="%">',
  '<a ping="%" href=x>', '<svg><a xlink:href="%">',
];
const TAGS =
  "a b p div span li ul ol dl dd dt table tbody tr td caption col h1 h2 pre details summary ruby rt section blockquote main article script style textarea svg select template";
// prettier-ignore
const SCRAPS = [
  ...TAGS.split(" ").flatMap((tag) => [`<${tag}>`, `</${tag}>`]),
  "\n", "\n\n", "\n\n", " ", "x", "`", "```\n", "*", "[", "]", "(", ")", "<", ">", '"', "'", "\\",
  "<!--", "-->", "<div ", "\n- ", "\n> ", "\n# ", "\n|a|\n|-|\n|", "\n- [x] ", "\n> [!TIP] ",
  ' onclick="go()"', '<p class="sidebar" id="site:main">', '<img name="cookie" src=a>',
];
const link = fc
  .tuple(fc.constantFrom(...FORMS), fc.constantFrom(...URLS))
  .map(([form, url]) => form.replace("%", url));
const soup = (piece) =>
  fc.array(piece, { maxLength: 30, size: "max" }).map((pieces) => pieces.join(""));
const pages = soup(fc.oneof(link, fc.constantFrom(...SCRAPS)));
const RUNS = { seed: 7, numRuns: 600 };

const BASE = "https://wiki.test/wiki/Page";
const OWN_CLASSES =
  /^(?:external|missing|task-list-item|table-scroll|footnote\S+|callout.*|language-.*)$/s;
const INERT =
  /^(?:href|src|id|class|title|alt|rel|loading|referrerpolicy|tabindex|type|disabled|checked|aria-label|start)$/;

describe("whatever a page holds", () => {
  test("its external links are just the addresses outside the wiki that a browser finds in it", async () => {
    const property = fc.asyncProperty(pages, async (text) => {
      const found = elementsOf(await htmlOf(text))
        .flatMap(({ href, src }) => href ?? src ?? [])
        .filter((url) => URL.parse(url, BASE)?.origin !== new URL(BASE).origin);
      expect(new Set(externalLinks(text))).toEqual(new Set(found));
    });
    await fc.assert(property, RUNS);
  });

  test("it has no script, style, name or class of its own, and no id of the site's", async () => {
    const property = fc.asyncProperty(pages, async (text) => {
      for (const element of elementsOf(await htmlOf(text))) {
        expect(element.tag).not.toMatch(
          /^(?:script|style|textarea|svg|select|template|video|form|base|main)$/,
        );
        expect(Object.keys(element.attributes).filter((name) => !INERT.test(name))).toEqual([]);
        expect(element.class ?? "external").toMatch(OWN_CLASSES);
        expect(element.id ?? "a").toMatch(/^(?:fn(?:ref)?:|[^:A-Z]+$)/);
        const url = URL.parse(element.href ?? element.src ?? "", BASE);
        expect(url?.protocol ?? "http:").toMatch(/^(?:https?|mailto):$/);
        if (element.href && url?.host !== "wiki.test") expect(element.rel).toBe("nofollow ugc");
      }
    });
    await fc.assert(property, RUNS);
  });

  test("it neither closes the elements round it nor takes in what follows", async () => {
    const property = fc.asyncProperty(
      fc.oneof(pages, soup(fc.constantFrom(...SCRAPS))),
      async (text) => {
        const html = `<!doctype html><section><div><div id="in:">${await htmlOf(text)}<hr id="last:"></div></div></section>`;
        const { node } = elementsOf(html).find(({ id }) => id === "last:");
        expect(node.parentNode.attrs).toEqual([{ name: "id", value: "in:" }]);
      },
    );
    await fc.assert(property, { ...RUNS, numRuns: 2000 });
  });
});

test.each([
  ["[a](http://spam.test/a_(b))", "http://spam.test/a_(b)"],
  ["[a][r]\n\n[r]: <http://spam.test/a b>", "http://spam.test/a b"],
  ["<HTTP://Spam.test>", "http://Spam.test"],
  ["(see http://spam.test/a.)", "http://spam.test/a"],
  ["**http://u@spam.test/**", "http://u@spam.test/"],
  ["http://%73pam.test", "http://%73pam.test"],
  ["见http://spam。test/a。后", "http://spam。test/a"],
  ["www.spam.test, README.md", "http://www.spam.test"],
  ["![a](//spam.test/a.png)", "https://spam.test/a.png"],
  ['<a href="\\\\spam.test\\a">b</a>', "https://spam.test/a"],
  ['<div><img src="ht&#10;tp&colon;spam.test">', "http://spam.test"],
  ["[a](http://sp&#97;m.test)", "http://spam.test"],
  ["a[^1]\n\n[^1]: http://spam.test", "http://spam.test"],
  ["[[http://spam.test|a]]", "http://spam.test"],
  ["a@spam.test", "mailto:a@spam.test"],
])("%j links to %s", (text, url) => {
  expect(externalLinks(text)).toEqual([url]);
});

test.each([
  ["code", "`http://spam.test`", "http://spam.test"],
  ["a code block", "```\nhttp://spam.test\n```", "http://spam.test\n```"],
  ["a comment", "<!-- http://spam.test -->", "http://spam.test -->"],
  ["front matter", "---\na: http://spam.test\n---\n", "x\n---\na: http://spam.test\n---\n"],
  ["an unused definition", "[r]: http://spam.test", "[r]\n\n[r]: http://spam.test"],
  ["an unused footnote", "[^1]: http://spam.test", "[^1]\n\n[^1]: http://spam.test"],
])("a link hidden in %s is added by the edit that brings it out", (_place, hidden, shown) => {
  expect(externalLinks(hidden)).toEqual([]);
  expect(externalLinks(shown)).toEqual(["http://spam.test"]);
});

test("a page that would swell without bound is shown as typed, and its links are still reported", async () => {
  const text = `[a]: http://spam.test/${"b".repeat(100_000)}\n\n${"[a] ".repeat(500)}<b>`;
  const { html, externalLinks: links } = await render(text);
  expect(elementsOf(html).map((element) => element.class)).toEqual([
    "render-notice",
    "plain-source",
  ]);
  expect(links).toHaveLength(1);
});

test("a list too deep to format hides nothing that follows it", async () => {
  expect(await htmlOf(`${"- ".repeat(24)}deep\n\nafter`)).toContain("<p>after</p>");
  expect(await htmlOf(`${"- ".repeat(25)}deep\n\nafter`)).toContain("deep\n\nafter</pre>");
});

test("a page of the largest size with ordinary markup is formatted", async () => {
  const section = (n) =>
    `## Part ${n}\n\nSome **bold** prose with \`code\`, a [[Page ${n}]] and a [link](http://a.test/${n}).\n\n` +
    `- one item\n- another item\n\n| Name | Value |\n| - | - |\n| first | ${n} |\n| second | ${n} |\n\n`;
  const text = Array.from({ length: 2800 }, (_, n) => section(n)).join("");
  expect(text.length).toBeGreaterThan(500_000);
  expect((await render(text)).headings).toHaveLength(2800);
});
