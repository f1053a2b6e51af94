import fc from "fast-check";
import { expect, test } from "vitest";
import { frontMatterFields } from "../../../src/wiki/markdown/front-matter-fields.ts";
import { externalLinks } from "../../../src/wiki/markdown/links.ts";
import { elementsOf, htmlOf, linksOf, render } from "../../support/markup.ts";

const textsOf = async (text, matches, options) =>
  elementsOf(await htmlOf(text, options))
    .filter((one) => one.tag === matches || one.class?.split(" ").includes(matches))
    .map((one) => one.text.replace(/\s+/g, " ").trim());

test.each([
  ["**注意：**请先备份", "<strong>注意：</strong>请先备份"],
  ["a ==b *c*== d", "a <mark>b <em>c</em></mark> d"],
  ["这是==重点==内容", "这是<mark>重点</mark>内容"],
  [":tada::+1: done", "🎉👍 done"],
  [String.raw`\:tada: \$x$ \==a==`, ":tada: $x$ ==a=="],
])("%s is formatted", async (text, html) => {
  expect(await htmlOf(text)).toBe(`<p>${html}</p>`);
});

test.each([
  "It costs $5 or $10.",
  "$5-$10",
  "$5/$6",
  "US$5 and CA$7",
  "5$ or 6$",
  "$5, that is 5$",
  "$20,000 and $30,000",
  "$HOME/$USER",
  "$PATH:$HOME",
  "${A}${B}",
  "from $$ to $$$",
  "$ x $",
  "a==b or c==d",
  "a == b == c",
  "2001:db8:a:b:1",
  "std::x::y",
  "10:100:20",
  ":constructor:",
  ":::",
  "!!! Wow",
])("%s stays text", async (text) => {
  expect(await htmlOf(text)).toBe(`<p>${text}</p>`);
});

test.each([
  [String.raw`$\{a\}$`, String.raw`\{a\}`],
  ["$a_1 * b_2 * c$ and", "a_1 * b_2 * c"],
  ["the $n$th, for $5", "n"],
  ["$2x + 1$", "2x + 1"],
  ["H$_2$O", "_2"],
  ["$`a<b`$", "a<b"],
  ["text\n$$\na\n+ b\n=\nc\n$$\ntext", "a + b = c"],
  ["> $$\n> a\n> $$", "a"],
  ["- $$a$$", "a"],
  ["```math\na\n```", "a"],
])("%j is drawn as maths", async (text, tex) => {
  expect(await textsOf(text, "annotation")).toEqual([tex]);
});

test.each([
  String.raw`$\frac{<b>$`,
  String.raw`$\href{https://a.test}{b}$`,
  String.raw`$\includegraphics{https://a.test/b.png}$`,
  String.raw`$\def\a{bb}\edef\a{\a\a}\a$`,
])("%s shows its source", async (text) => {
  expect(await textsOf(text, "maths-source")).toEqual([text]);
});

test("a formula has no style, id or link, and keeps its colour and rules", async () => {
  const html = await htmlOf(
    String.raw`$$\color{red}\begin{array}{c|c}a&\ref{x}\end{array}\label{x}$$`,
  );
  expect(html).not.toMatch(/ (?:style|id|href)=|<a[ >]/);
  expect(html).toMatch(/mathcolor=[^]*rule-right/);
});

test("a heading with an emoji keeps the id that its name gives", async () => {
  expect((await render("# :tada: News")).headings).toEqual([
    { depth: 1, id: "tada-news", text: "🎉 News" },
  ]);
});

test("a wikilink's bar does not end a table's cell", async () => {
  const table = "| [[A|h]] | b |\n|-|-|\n| [[Oak|a tree]] [[B\\|c]] | last |\n| `[[` | `]]` |";
  expect(await textsOf(table, "td")).toEqual(["a tree c", "last", "[[", "]]"]);
  expect((await linksOf(table)).map(({ href }) => href)).toEqual([
    "/wiki/A",
    "/wiki/Oak",
    "/wiki/B",
  ]);
});

test("a title with a colon is a link once its page exists", async () => {
  const text = "[*help*](Help:Editing#top)";
  expect(await htmlOf(text, { paths: ["pages/Help:Editing.md"] })).toBe(
    '<p><a href="/wiki/Help%3AEditing#top"><em>help</em></a></p>',
  );
  const { html, dependencies } = await render(text);
  expect([html.trim(), dependencies]).toEqual(["<p><em>help</em></p>", ["pages/Help:Editing.md"]]);
});

test.each([
  [":::tip\nin\n:::\nout", "callout-tip", "Tip in"],
  [":::danger[A *b*]{icon=x}\n- in\n:::\nout", "callout-caution", "A b in"],
  ["::: warning Mind\n```\n:::\n```\n:::\nout", "callout-warning", "Mind :::"],
  ["::::note\n:::tip\na\n:::\nb\n::::\nout", "callout-note", "Note Tip a b"],
  ["!!! note\n    in\n\n    too\n\nout", "callout-note", "Noteintoo"],
  ['??? tip "Mind"\n\n    - in\n\nout', "callout-tip", "Mindin"],
])("%j is a callout", async (text, look, content) => {
  expect(await textsOf(text, look)).toEqual([content]);
});

const MDX = `import { Tabs } from "tabs";

{/* unseen */}
<Tabs items={[{ a: () => 1 > 0 }]}
  sync>
    <TabItem label="npm > x">
        Run **it** {process.env.X} at https://a.test <Badge text="New" />
    </TabItem>
</Tabs>

<Aside>Mind *this*</Aside>
`;

test("an MDX component is a labelled box around its text, and nothing is evaluated", async () => {
  const options = { mdx: true };
  const labels = ["Tabs", "TabItem: npm > x", "Badge: New", "Aside"];
  expect(await textsOf(MDX, "component-label", options)).toEqual(labels);
  expect(await textsOf(MDX, "strong", options)).toEqual(["it"]);
  expect((await textsOf(MDX, "component", options)).at(-1)).toBe("Aside Mind this");
  const html = await htmlOf(MDX, options);
  expect(html).toContain("{process.env.X}");
  expect(html).not.toMatch(/import|unseen|<pre/);
  expect(await textsOf(MDX, "component")).toEqual([]);
});

test("every link that any mix of the markup makes is known to the link filter", async () => {
  const pieces = [
    "$",
    "$$",
    "==",
    ":::tip",
    ":::tip[",
    ":::",
    '!!! note "',
    '"',
    "<Card>",
    "</Card>",
    "]",
    "<Card title='",
    "'/>",
    "{/*",
    "*/}",
    "import a",
    "\n",
    "\n\n",
    "\n    ",
    "|",
    "\n-|-\n",
    "[[",
    "]]",
    "```",
    "`",
    "\\href{",
    "}{a}",
    ":x:",
    "[a](Help:",
    ")",
    "> ",
    "- ",
    " ",
    "https://a.test/",
    "[b](//b.test)",
    "<a href=//c.test>",
    "![](https://d.test)",
    "www.e.test",
  ];
  const pages = fc.array(fc.constantFrom(...pieces), { maxLength: 24, size: "max" });
  await fc.assert(
    fc.asyncProperty(pages, fc.boolean(), async (page, mdx) => {
      const text = page.join("");
      for (const { attributes } of elementsOf(await htmlOf(text, { mdx }))) {
        expect(attributes).not.toHaveProperty("style");
        const url = attributes.href ?? attributes.src;
        if (url && !/^(?:\/wiki\/|\/files\/|#)/.test(url))
          expect(externalLinks(text)).toContain(url);
      }
    }),
    { seed: 18, numRuns: 400 },
  );
});

test.each([
  [
    '---\ntitle: Plain: text # note\ntags: [a, \'b, c\', "d\\""]\n---\n',
    "Plain: text",
    ["a", "b, c", 'd"'],
  ],
  [
    "---\r\ntags:\r\n- a\r\n# no\r\n- C#\r\ntitle: >-\r\n  Two\r\n  lines\r\n---\r\n",
    "Two lines",
    ["a", "C#"],
  ],
  ["\ufeff---\nhero:\n  title: No\ntags: a, b c, a\n---\n", null, ["a", "b c"]],
  ['+++\ntitle = "It\\u0027s"\ntags = [\n  "a", # one\n  "b",\n]\n[x]\n+++\n', "It's", ["a", "b"]],
  ["+++\n[menu]\ntitle = 'No'\n+++\n", null, []],
  ["---\ntitle: *alias\ntags:\n---\n", null, []],
  ["title: No\n", null, []],
])("the fields of %j are read", (text, title, tags) => {
  expect(frontMatterFields(text)).toEqual({ title, tags });
});
