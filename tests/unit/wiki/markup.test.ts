import { describe, expect, test } from "vitest";
import { splitFrontMatter } from "../../../src/wiki/markdown/front-matter.ts";
import { GRAMMARS } from "../../../src/wiki/markdown/languages.ts";
import { redirectAnchor, redirectTarget, redirectText } from "../../../src/wiki/redirect.ts";
import { highlightLimit } from "../../../src/wiki/time-limit.ts";
import { elementsOf, htmlOf, linksOf, render } from "../../support/markup.ts";

describe("links within the wiki", () => {
  const paths = "Foo,Aa_Bb,München,한글,C,C#,C++,Bug #5,Git: tips,100%,Top,Node.js"
    .split(",")
    .concat("Guide/Top", "Guide/Near", "Guide/a [b] c")
    .map((title) => `pages/${title}.md`)
    .concat("files/cat.png", "files/Guide/dog.png", "files/a b.pdf");
  const options = { title: "Guide/Start", paths };

  test.each([
    ["[[foo]]", "/wiki/Foo", "foo"],
    ["[[aa bb]]", "/wiki/Aa_Bb", "aa bb"],
    ["[[Mu\u0308nchen]]", "/wiki/M%C3%BCnchen", "Mu\u0308nchen"],
    ["[[한글]]", "/wiki/%ED%95%9C%EA%B8%80", "한글"],
    ["[[C#]]", "/wiki/C%23", "C#"],
    ["[[C##Syntax]]", "/wiki/C%23#syntax", "C##Syntax"],
    ["[[C++]]", "/wiki/C%2B%2B", "C++"],
    ["[[Bug #5]]", "/wiki/Bug%20%235", "Bug #5"],
    ["[[Git: tips]]", "/wiki/Git%3A%20tips", "Git: tips"],
    ["[[100%]]", "/wiki/100%25", "100%"],
    ["[[Node.js]]", "/wiki/Node.js", "Node.js"],
    ["[[ Foo#My Part! | a <b> ]]", "/wiki/Foo#my-part", "a <b>"],
    ["[[#My part]]", "#my-part", "My part"],
    ["|a|\n|-|\n|[[Foo\\|b]]|", "/wiki/Foo", "b"],
    ["[[Top]]", "/wiki/Top", "Top"],
    ["[[./Top]]", "/wiki/Guide/Top", "./Top"],
    ["[[Near]]", "/wiki/Guide/Near", "Near"],
    ["[[a [b] c]]", "/wiki/Guide/a%20%5Bb%5D%20c", "a [b] c"],
    ["![[Foo]]", "/wiki/Foo", "Foo"],
    ["[[a b.pdf#page=2]]", "/files/a%20b.pdf#page=2", "a b.pdf#page=2"],
    ["[t](Top.md)", "/wiki/Guide/Top", "t"],
    ["[t](../Top.md#user-content-Part)", "/wiki/Top#part", "t"],
    ["[t](Foo)", "/wiki/Foo", "t"],
    ["[t](/wiki/m%C3%BCnchen)", "/wiki/M%C3%BCnchen", "t"],
    ["[[1]](Foo)", "/wiki/Foo", "[1]"],
    ["[t](/special/search?q=a&b)", "/special/search?q=a&b", "t"],
  ])("%j leads to %s", async (text, href, label) => {
    const links = await linksOf(text, options);
    expect(links.map(({ attributes, text: shown }) => [attributes, shown])).toEqual([
      [{ href }, label],
    ]);
  });

  test.each([
    ["![a](dog.png)", { src: "/files/Guide/dog.png", alt: "a" }],
    ["![a](cat.png)", { src: "/files/cat.png" }],
    ["![a](../../files/cat.png)", { src: "/files/cat.png" }],
    ['<img src="/files/cat.png" width="20">', { src: "/files/cat.png", alt: "", width: "20" }],
    [
      "![[Cat.PNG|A cat|30x20]]",
      { src: "/files/cat.png", alt: "A cat", width: "30", height: "20" },
    ],
    ["![a](/logout)", { src: "/files/logout", class: "missing" }],
  ])("%j shows an upload", async (text, image) => {
    expect(await linksOf(text, options)).toMatchObject([image]);
  });

  test("a link to a missing page looks so, and depends on each page that would mend it", async () => {
    const { html, dependencies } = await render("[[New page]] [[Top]]", options);
    expect(html).toContain('<a href="/wiki/New%20page" class="missing">');
    expect(dependencies).toEqual(["pages/New page.md", "pages/Guide/New page.md", "pages/Top.md"]);
  });

  test.each(["`[[Foo]]`", "\\[[Foo]]", "[[a\\b]]", "[[ ]]", "[[.git]]"])(
    "%j is no link",
    async (text) => {
      expect(await linksOf(text, options)).toEqual([]);
    },
  );
});

test("headings get the ids that GitHub gives them", async () => {
  const text =
    "# What's *new*?\n## `a_b` & C++\n## Über 中文\n## Again\n## Again\n<h2>In HTML</h2>\n\n## 🎉";
  const ids = (await render(text)).headings.map(({ id }) => id);
  expect(ids).toEqual([
    "whats-new",
    "a_b--c",
    "über-中文",
    "again",
    "again-1",
    "in-html",
    "section",
  ]);
});

test("an author's anchor can be linked to, and takes no heading's id", async () => {
  const text =
    '<a name="MyPlace">\n\n[go](#MyPlace) <b id="part"></b>\n\n# Part\n<h2 id="old">New</h2>';
  const elements = elementsOf(await htmlOf(text));
  expect(elements.flatMap(({ id }) => id ?? [])).toEqual(["myplace", "part", "new", "old"]);
  expect(elements.find(({ href }) => href).href).toBe("#myplace");
});

test.each([
  ["~~a~~", "<del>a</del>"],
  ["|a|\n|:-:|\n|b|", '<td align="center">b</td>'],
  ["- [x] a\n- [ ] b", 'checked="" aria-label="Done"> a</li><li class="task-list-item">'],
  ["- \\[x] a", "<li>[x] a</li>"],
  ["a[^n]\n\n[^n]: b", '<li id="fn:1"><p>b <a href="#fnref:1:1"'],
  ["> [!WARNING]\n> a", 'callout-warning"><p class="callout-title">Warning</p><p>a</p>'],
  ["> [!faq]- *Why*", 'callout-note"><p class="callout-title"><em>Why</em></p></blockquote>'],
  [
    "<details open><summary>a</summary>\n\n*b*\n</details>",
    '<details open=""><summary>a</summary>\n<p><em>b</em></p>\n</details>',
  ],
  ["List<T> by <your name>", "List&lt;T&gt; by &lt;your name&gt;"],
  ["<script>go()</script>a", "a"],
])("%j is formatted", async (text, html) => {
  expect(await htmlOf(text)).toContain(html);
});

describe("front matter", () => {
  test.each([
    "---\nlayout: admin\n---\n",
    "\ufeff---\r\n# note\r\ntitle: a: [b\r\n...\r\n",
    "---\n---\n",
    "---\rtitle: a\r---\r",
    '+++\ntitle = "a"\n+++\n',
  ])("%j is cut off whole and not shown", async (frontMatter) => {
    expect(splitFrontMatter(`${frontMatter}Text`)).toEqual({ frontMatter, body: "Text" });
    expect(await htmlOf(`${frontMatter}Text`)).toBe("<p>Text</p>");
  });

  test.each(["---\ntitle: Shown\n", "---\nShown between rules\n\n---\n", "---\n# Shown\n\n---\n"])(
    "%j is ordinary text",
    async (text) => {
      expect(await htmlOf(text)).toContain("Shown");
    },
  );
});

test("direction goes by most words, for the page and for each block", async () => {
  const { html, direction } = await render("Linux هو نظام تشغيل حر\n\nOne aside\n\n- שלום עולם");
  expect(direction).toBe("rtl");
  expect(elementsOf(html).map(({ dir }) => dir)).toEqual([undefined, "ltr", undefined, undefined]);
  expect((await render("The word שלום means peace")).direction).toBe("ltr");
});

describe("code", () => {
  test("is coloured by its language or an alias, and stays text", async () => {
    const html = await htmlOf('```TS title\nconst a = "<b>";\n```', { highlightLimit });
    expect(html).toContain('<span class="hljs-keyword">const</span>');
    expect(elementsOf(html)[0].text).toBe('const a = "<b>";\n');
  });

  test("is coloured alike whatever was rendered before", async () => {
    const text = "```js\nconst a = <b c='d'>e</b>, f = css`a { top: 0 }`;\n```";
    const first = await htmlOf(text);
    await htmlOf(
      Object.keys(GRAMMARS)
        .map((name) => `\`\`\`${name}\na\n\`\`\`\n`)
        .join(""),
    );
    expect(await htmlOf(text)).toBe(first);
  });

  test.each([
    ["an unknown language", "```constructor\nif <a>\n```", {}],
    ["a very long line", `\`\`\`js\nif <a>${" b".repeat(600)}\n\`\`\``, {}],
    ["no time left", "```js\nif <a>\n```", { highlightLimit: () => false }],
  ])("is plain with %s", async (_reason, text, options) => {
    expect(await htmlOf(text, options)).toContain(">if &lt;a&gt;");
  });

  test("that never finishes colouring is stopped", () => {
    expect(highlightLimit(() => /^(a+)+$/.test(`${"a".repeat(60)}b`))).toBe(false);
  });
});

describe("a redirect", () => {
  test.each(["Plain", "C#", "a#b", "a|b", "[[a]]", "%41 100%", "mailto:a", "한/글"])(
    "to %j reads back",
    (title) => {
      expect(redirectTarget(redirectText(title))).toBe(title);
    },
  );

  test("may name a heading, but never another site", () => {
    const text = "---\na: b\n---\n#redirect [[Page#My part|label]]";
    expect([redirectTarget(text), redirectAnchor(text)]).toEqual(["Page", "#my-part"]);
    expect(redirectTarget("#REDIRECT [[https://spam.test]]")).toBeNull();
    expect(redirectTarget("Type #REDIRECT [[Page]]")).toBeNull();
  });
});
