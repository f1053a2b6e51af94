import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fromMdx } from "../../../src/wiki/import/mdx.ts";
import { convertPage } from "../../../src/wiki/import/mediawiki/convert-page.ts";
import { escapeHtml } from "../../../src/wiki/markdown/tokens.ts";
import { withMediaWikiAnchors } from "../../../src/wiki/mediawiki-anchors.ts";
import { elementsOf, htmlOf, render } from "../../support/markup.ts";
import { link } from "../../support/mediawiki-api.ts";

const PLAN = {
  site: {
    url: "https://old.example/wiki/Start",
    mainPage: "Start",
    articlePath: "/wiki/$1",
    script: "/w/index.php",
    namespaces: new Map([[-1, ["Spezial", "Special"]]]),
    specialPages: new Map([["letzte änderungen", "Recentchanges"]]),
  },
  ...Object.fromEntries(
    ["pages", "titles", "files", "linkedIds", "members"].map((key) => [key, new Map()]),
  ),
};
PLAN.titles.set("Big elm", "Big elm");

const convert = (html) => convertPage(PLAN, "Page", { html, categories: [] }, () => {}).trimEnd();

describe("MediaWiki's HTML as Markdown", () => {
  test.each([
    ["<p>snake_case, a &lt; b, $5, *x*</p>", "snake_case, a < b, \\$5, \\*x\\*"],
    ["<p><b>Note:</b>text <i>and</i></p>", "<b>Note:</b>text *and*"],
    [`<p>Wow!${link("Ash")}(tree)</p>`, "Wow\\![[Ash]]\\(tree)"],
    [link("Spezial:Letzte Änderungen", "new"), "[new](/special/recent-changes)"],
    ['<a href="/w/index.php?title=Elm&action=edit&redlink=1">Elm</a>', "[[Elm]]"],
    ['<a href="/w/index.php?title=Elm&action=history">past</a>', "[past](/history/Elm)"],
    ['<a href="/w/index.php?oldid=7">old</a>', "[old](https://old.example/w/index.php?oldid=7)"],
    ['<a class="external" href="https://old.example/wiki/Big_elm">it</a>', "[[Big elm|it]]"],
    [
      '<a class="external" href="https://old.example/wiki/forum/">it</a>',
      "[it](https://old.example/wiki/forum/)",
    ],
    [
      '<div class="mw-highlight mw-highlight-lang-lua"><pre><span></span><span><span>a</span></span><span> = </span>1\n\nb</pre></div>',
      "```lua\na = 1\n\nb\n```",
    ],
    [`<pre>see ${link("Ash")}</pre>`, '<pre>see <a href="/wiki/Ash">Ash</a></pre>'],
    [
      '<span class="mwe-math-element"><span style="display: none"><math><annotation>{\\displaystyle a_1}</annotation></math></span><img alt="x"></span>',
      "$a_1$",
    ],
    [
      '<p>A<sup class="reference"><a href="#cite_note-1">[1]</a></sup></p><ol class="references"><li id="cite_note-1"><span class="mw-cite-backlink">↑</span> Book</li></ol>',
      "A[^1]\n\n[^1]: Book",
    ],
    [
      `<table><tr><th>a</th><th>b</th><tr><td>${link("Ash", "x")}</td><td></td></table>`,
      "| a | b |\n| --- | --- |\n| [[Ash\\|x]] |  |",
    ],
    [
      '<table><tr><td colspan="2">a</td><tr><td>b</td><td></td></table>',
      '<table>\n<tr>\n<td colspan="2">a</td>\n</tr>\n<tr>\n<td>b</td>\n<td></td>\n</tr>\n</table>',
    ],
    ['<div id="toc">Contents</div><p style="display:none">x</p><script>x</script>y', "y"],
  ])("%s", (html, markdown) => expect(convert(html)).toBe(markdown));

  test("a reader sees the same characters and links, whatever the text holds", async () => {
    const marks = "a b 1 . ) ( * _ ` [ ] < > & # - + = ~ ! | \\ : $ ^ é &amp; <b> ---".split(" ");
    const text = fc
      .array(fc.constantFrom(...marks, " "), { minLength: 1, maxLength: 5 })
      .map((parts) => escapeHtml(parts.join("")));
    const inline = fc
      .array(fc.tuple(fc.constantFrom("", "", "b", "i", "code", "s", "span", "a"), text), {
        minLength: 1,
        maxLength: 4,
      })
      .map((parts) =>
        parts
          .map(([tag, inner]) =>
            tag === "a" ? link("Ash", `x${inner}`) : tag ? `<${tag}>${inner}</${tag}>` : inner,
          )
          .join(""),
      );
    const frame = fc.constantFrom(
      "<p>@</p>",
      "<h2>@</h2>",
      "<ul><li>@</li></ul>",
      "<dl><dt>@</dt></dl>",
      "<dl><dd>@</dd></dl>",
      "<table><tr><th>h<th>i<tr><td>@<td>x</table>",
      "<table><tr><td>h<td>i<tr><td>@<td>x</table>",
    );
    const seen = (html) => {
      const elements = elementsOf(`<div>${html}</div>`);
      return [
        elements[0].text.replace(/\s/g, ""),
        elements.filter(({ href }) => href === "/wiki/Ash").length,
      ];
    };
    await fc.assert(
      fc.asyncProperty(frame, inline, async (around, inner) => {
        const html = around.replace("@", () => inner);
        expect(seen(await htmlOf(convert(html))), convert(html)).toEqual(seen(html));
      }),
      { seed: 18, numRuns: 300 },
    );
  });
});

test("a heading can be reached by MediaWiki's id too", async () => {
  const { html, headings } = await render('## Early life\n## Early life\n## plain\n## "><i x');
  const aliases = elementsOf(withMediaWikiAnchors(html, headings)).filter(
    ({ tag }) => tag === "span",
  );
  expect(aliases.map(({ id }) => id)).toEqual(["Early_life", "Early_life_2", '"><i_x']);
});

test("an MDX page keeps its text and code, and loses its JavaScript", () => {
  const code = '```js\nimport a from "a";\n\n  <Tabs />\n```';
  const { text, components } = fromMdx(
    `---\ntitle: A\n---\nimport {\n  Tabs\n} from "x";\n\nWe\nimport it as \`<Tabs>\`.{/* no */}\n\n${code}\n\n<Tabs items={[{ a: 1 }]}>\n  <Tab label="One">\n    - a\n      - b\n  </Tab>\n</Tabs>\n`,
  );
  expect(text.replace(/\n{3,}/g, "\n\n").trimEnd()).toBe(
    `---\ntitle: A\n---\nWe\nimport it as \`<Tabs>\`.\n\n${code}\n\n**One**\n\n- a\n  - b`,
  );
  expect(components).toEqual(["Tabs", "Tab"]);
});
