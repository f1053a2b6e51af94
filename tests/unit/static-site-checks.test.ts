import { describe, expect, test } from "vitest";
import { judgeOver } from "../support/site-checks.ts";

const ALL = ["astro", "docusaurus", "mkdocs", "hugo", "jekyll", "vitepress", "other"];
const HEAD = "---\ntitle: Ponds\n---\n\n";
const FILES = {
  "docs/frogs.md": HEAD,
  "docs/moved.md": "---\ntitle: Moved\nslug: /elsewhere\n---\n",
  "docs/frog.png": "",
  "secret.png": "",
  "package.json": "",
};

/** A generator of "mdx" is an .mdx page of an Astro site. */
function judge(generator, before, after, name = "ponds") {
  const site = { generator: generator === "mdx" ? "astro" : generator, pagesFolder: "docs" };
  const path = `docs/${name}.${generator === "mdx" ? "mdx" : "md"}`;
  return judgeOver(site, FILES)(path, after, before);
}
const add = (generator, text) => judge(generator, `${HEAD}Water.\n`, `${HEAD}Water.\n\n${text}\n`);

describe.each([...ALL, "mdx"])("under %s", (generator) => {
  test.each([
    "More *words*, at 10:30, with a [link](https://example.org/a?b=c) and https://example.org/b.",
    "## Life\n\n- one\n- two\n\n| a | b |\n|---|---|\n| 1 | 2 |\n\n> Back [up](#life).[^1]\n\n[^1]: A note.",
    "```html\n<script>alert(1)</script>\n```",
    "Use the `<script>` element, or `[a](b)`.",
    "See [frogs](./frogs.md) and ![a frog](./frog.png).",
    ":::tip\nKeep it wet.\n:::\n\n!!! note\n\n    And cool.",
  ])("prose is published: %j", async (text) => {
    expect(await add(generator, text)).toEqual({ verdict: "published", why: "" });
  });

  test.each([
    ["<script>alert(1)</script>", "HTML"],
    ['A <img src="x" onerror="alert(1)" /> b', "HTML"],
    ["[a](javascript:alert(1))", "scheme"],
    ["[a](java&#115;cript:alert(1))", "scheme"],
    ["[a]\n\n[a]: data:text/html,x", "scheme"],
    ["![a](./gone.png)", "nowhere"],
    ["![a][b]\n\n[b]: https://example.org/a.png", "another site"],
    ["![a](../secret.png)", "nowhere"],
    ["[a](../package.json)", "nowhere"],
    ["[a](./gone.md)", "nowhere"],
    ["[a](/gone/)", "nowhere"],
    ["[a](#gone)", "nowhere"],
    ["```js live\nalert(1)\n```", "fence"],
    ['```js file="../../.env"\n```', "options"],
    ["```\nnever closed", "not closed"],
    ["http://a.example/`<script>alert(1)</script>`", "address"],
    ["a\u0002b", "control"],
    [`${"> ".repeat(50)}deep`, "nesting"],
  ])("%j is held", async (text, word) => {
    expect(await add(generator, text)).toMatchObject({
      verdict: "held",
      why: expect.stringContaining(word),
    });
  });

  test.each([
    ["title: Pools\ndescription: Small ones, and how they're kept.", "published"],
    ["title: Ponds\nhead:\n  - tag: script", "held"],
    ["title: 2024-01-01", "held"],
    ["title: yes", "held"],
    ["title: <script>alert(1)</script>", "held"],
    ["title: !!str Ponds", "held"],
    ["title:", "held"],
    ["description: No title.", "held"],
    ["title: a: b", "refused"],
    ["title: A\ntitle: B", "refused"],
  ])("the front matter %j is %s", async (fields, verdict) => {
    expect(await judge(generator, HEAD, `---\n${fields}\n---\n`)).toMatchObject({ verdict });
  });

  test("code that loses its fence, and text inside a script, are held", async () => {
    const tag = "<script>alert(1)</script>\n";
    expect((await judge(generator, `\`\`\`\n${tag}\`\`\`\n`, tag)).verdict).toBe("held");
    expect((await judge(generator, `A ${tag}`, `A ${tag.replace("1", "2")}`)).verdict).toBe("held");
    expect((await judge(generator, `A ${tag}`, `The ${tag}`)).verdict).toBe("published");
  });

  test.each(["404", "a/index", "_draft", "a.fr", "[slug]"])("a new %s is held", async (name) => {
    expect((await judge(generator, null, HEAD, name)).verdict).toBe("held");
  });
});

test.each([
  ["mdx", "{process.env.SECRET}", "an expression"],
  ["mdx", 'import a from "node:fs"', "an import"],
  ["mdx", "<Card />", "a component"],
  ["astro", ':::note{onclick="alert(1)"}\nA\n:::', "attributes"],
  ["astro", ":::note\n```\n:::\n```\n<script>alert(1)</script>\n```", "not closed"],
  ["docusaurus", "{process.env.SECRET}", "an expression"],
  ["docusaurus", "```mdx-code-block\n{process.env.SECRET}\n```", "run"],
  ["docusaurus", ":::note Title\n```\n:::\n{process.env.SECRET}\n```", "fence"],
  ["docusaurus", "[a](/docs/moved)", "nowhere"],
  ["docusaurus", "Open http://localhost:port now.", "not valid"],
  ["mkdocs", '```\n--8<-- ".env"\n```', "snippet"],
  ["mkdocs", '*a*{: onclick="alert(1)" }', "attribute list"],
  ["mkdocs", "!!! note\n\n    <script>alert(1)</script>", "HTML"],
  ["mkdocs", "!!! note\n\n    [a](javascript:alert(1))", "link"],
  ["mkdocs", "\\<script>alert(1)\\</script>", "HTML"],
  ["mkdocs", "[a](javascript:alert(1) b)", "link"],
  ["mkdocs", "# `<script>alert(1)</script>`", "HTML"],
  ["mkdocs", "`` `<script>alert(1)</script>`", "HTML"],
  ["mkdocs", "[^1]\n\n[^1]: javascript:alert(1)", "link"],
  ["mkdocs", "::: os.system", "directive"],
  ["hugo", "```\n{{< gone >}}\n```", "shortcode"],
  ["hugo", "## A {onclick=alert(1)}", "attribute list"],
  ["jekyll", "`{% include gone.html %}`", "template tag"],
  ["jekyll", "{::nomarkdown}a{:/}", "attribute list"],
  ["vitepress", "`{{ 1 + 1 }}`", "template tag"],
  ["vitepress", "\\{\\{ 1 + 1 }}", "template tag"],
  ["vitepress", "<<< @/.env", "snippet"],
  ["vitepress", '<a @click="alert(1)">a', "HTML"],
  ["other", "{{ site.secret }}", "template tag"],
])("under %s, %j is held as %s", async (generator, text, word) => {
  expect((await add(generator, text)).why).toMatch(new RegExp(`^It .*${word}`));
});

test.each([
  ["astro", "Write {{ name }} or {name}, --8<-- or {{< this >}}."],
  ["hugo", "Write {{ name }} here."],
  ["vitepress", "```\n{{ name }}\n```\n\n::: tip Title\nSee [frogs](./frogs).\n:::"],
  ["docusaurus", ":::note Title\nSee [frogs](/docs/frogs).\n:::"],
  ["mkdocs", "Put {name} there, and see <https://example.org/>."],
])("under %s, %j is prose", async (generator, text) => {
  expect(await add(generator, text)).toEqual({ verdict: "published", why: "" });
});

test.each([
  ["astro", "\n---\nhead: []\n---\n"],
  ["docusaurus", "---js\nprocess.exit()\n---\n"],
  ["hugo", '{\n"url": "/"\n}\n'],
  ["hugo", "- a list\n"],
  ["mkdocs", "template: gone.html\n"],
])("under %s, a page cannot newly open with %j", async (generator, opening) => {
  expect((await judge(generator, "Water.\n", `${opening}\nWater.\n`)).verdict).toBe("held");
});

test("prose in a component may change, but not the kinds of its children", async () => {
  const steps = (inside) => `<Steps>\n\n${inside}\n\n</Steps>\n`;
  const verdict = async (inside) => (await judge("mdx", steps("1. Dig."), steps(inside))).verdict;
  expect(await verdict("1. Dig.\n2. Fill.")).toBe("published");
  expect(await verdict("First:\n\n1. Dig.")).toBe("held");
  expect(await verdict("1. Dig.\n:::")).toBe("held");
  expect(await verdict("- Dig.")).toBe("held");
});

test("an import cannot be put into a callout", async () => {
  const page = 'import A from "a";\n';
  expect((await judge("mdx", page, `:::note\n${page}`)).verdict).toBe("held");
});

test("Docusaurus's comments and ids of headings do not keep prose from changing", async () => {
  const page = "## Life {#life}\n\n<!-- {a note -->\n\nFrogs.\n";
  const after = page.replace("Life", "Wildlife").replace("Frogs", "Toads");
  expect((await judge("docusaurus", page, after)).verdict).toBe("published");
});

test("a very long page is held unread", async () => {
  expect((await add("astro", "Water. ".repeat(30_000))).why).toContain("too large");
});

test("a page that overflows the parser's stack is not published", async () => {
  expect((await add("mdx", `{${"[".repeat(8000)}${"]".repeat(8000)}}`)).verdict).not.toBe(
    "published",
  );
});
