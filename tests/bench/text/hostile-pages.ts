const LIMIT = 512 * 1024;

/** `start`, then `unit` (or `unit(n)`) over and over up to the page limit, then `end`. */
export function fill(unit, { start = "", end = "" } = {}) {
  const pieces = [start];
  let room = LIMIT - Buffer.byteLength(start + end);
  for (let index = 0; ; index++) {
    const piece = typeof unit === "string" ? unit : unit(index);
    room -= Buffer.byteLength(piece);
    if (room < 0) return pieces.join("") + end;
    pieces.push(piece);
  }
}

// prettier-ignore
const REPEATED = [
  "*a **a ", "*_* _ ", "a**b*", "*", "_a_ ", "~~a", "~", "`a ``b ", "\\", "\\*", "&", "&amp;",
  "&#1", "[", "]", "[a](", "[a](<b", "[ (](", "[a](b '", "![", "![[]()", "[a][b]", "[a]", "[](",
  "[[", "[[a", "[[a]] ", "[[[a]", "[[a|", "![[a.png]]", "[[#a]]", "](", "](a", ' src="', "<",
  "<a ", '<a b="', "<a b=c ", "<b>", "</b>", "<!--", "<?", "<![CDATA[", "<!A", "<a:b", "<div>",
  "<T>", "<table><td>", "<ul><li>", "<h1>a", "<a href=a>", "<p><b>", "<br>", ">", "> ", ">\n",
  "> a\n", "- ", "- a\n", "-\n", "1. a\n", "- [ ] a\n", "> [!TIP]\n\n", "+ > ", "* * a", "# a\n",
  "#\n", "a\n=\n", "a\n\n", "a\n", "a  \n", "\n", " ", "\t", "\r", "---\n", "```\n",
  "```js\na\n```\n", "http://", "http://a ", "http://(", "www.", "www.a ", "a@", "a@b.co ", "@a.",
  "mailto:", "a.", ":", "://", "[a]: b\n", "[a]:\n", '[a]: b "\n', "[^a]: ", "[^a]: b\n", "|",
  "|a\n", "a|b\n-|-\n\n", "ا a\n\n", "\0", "字", "😀",
  "$", "$a", "$a$ ", "$\\", "$$", "$$a\n", "$$\n", "$$a$$\n", "$`", "$1 ", "==", "==a ", "==a== ",
  ":a", ":x: ", ":::a\n", ":::a\n:::\n", ":::a[\n", "!!! a\n", "!!! note\n", "a\n!!! a\n\n", "**字：",
  "<Ab>", "<Ab>\n", "<Ab ", "<Ab {\n", "<Ab/>", "</Ab>\n", "<Ab> a\n", "{/*", "{/*\n", "import a\n\n",
  "[a](b:c)",
];

const nested = (open, middle, close) => {
  const times = Math.floor((LIMIT - middle.length) / (open.length + close.length));
  return open.repeat(times) + middle + close.repeat(times);
};
const code = (language, unit) =>
  fill(
    `\`\`\`${language}\n${`${unit.repeat(Math.floor(900 / unit.length))}\n`.repeat(30)}\`\`\`\n`,
  );
const wide = `${"|a".repeat(1000)}\n${"|-".repeat(1000)}\n`;

/** Pages of the largest size, by name, each built to make one part of a parser slow. */
export const HOSTILE_PAGES = {
  ...Object.fromEntries(REPEATED.map((unit) => [JSON.stringify(unit), () => fill(unit)])),
  "nested emphasis": () => nested("*a **a ", "b", " a** a*"),
  "nested brackets": () => nested("[", "a", "]"),
  "nested images": () => nested("![", "a", "](b)"),
  "long text in nested images": () =>
    fill("a ", { start: "![".repeat(30), end: "](b)".repeat(30) }),
  "nested brackets with a definition": () =>
    fill("a ", { start: `[a]: b\n\n${"[".repeat(35)}`, end: "]".repeat(35) }),
  "deeper and deeper lists": () => fill((n) => `${"  ".repeat(n)}- a\n`),
  "lazy lines in a deep quote": () => fill("a\n", { start: "> ".repeat(38) }),
  "blank lines in a deep list": () => fill("\n", { start: `${"- ".repeat(19)}a`, end: "b" }),
  "quotes that end lazily": () => fill("> # a\nb\n"),
  "longer and longer backticks": () => fill((n) => `e${"`".repeat(n + 1)}`),
  "distinct wikilinks": () => fill((n) => `[[${n}]]`),
  "distinct long wikilinks": () => fill((n) => `[[${"é/".repeat(10)}${n}.png#a]]`),
  "distinct external links": () => fill((n) => `http://${n}.test `),
  "distinct anchors": () => fill((n) => `<a id=${n}>`),
  "distinct footnotes": () => fill((n) => `[^${n}]\n\n[^${n}]: a\n\n`),
  "one footnote cited often": () => fill("[^a]", { start: "[^a]: b\n\n" }),
  "unclosed footnote labels": () => fill("[^", { start: "[^a]: b\n\n" }),
  "a long address cited often": () =>
    fill("[a] ", { start: `[a]: http://a.test/${"b".repeat(200_000)}\n\n` }),
  "a long title cited often": () => fill("[a] ", { start: `[a]: b "${"c".repeat(200_000)}"\n\n` }),
  "a long page name cited often": () =>
    fill("[a]\n", { start: `[a]: ${`${"字".repeat(80)}/`.repeat(10)}\n\n` }),
  "wide tables with empty rows": () => fill(`${wide}${"a\n".repeat(60)}\n`),
  "a table of small cells": () => fill("|a|a|a|a\n", { start: "|a|a|a|a\n|-|-|-|-\n" }),
  "one tag with many attributes": () => fill((n) => ` a${n}=b`, { start: "<div", end: ">" }),
  "spaces in a tag": () => fill(" ", { start: "<a b", end: "c" }),
  "text in a deep element": () => fill("<hr>", { start: "<div>".repeat(99) }),
  "unclosed front matter": () => fill("a: b\n", { start: "---\n" }),
  "a long heading": () => fill("a ", { start: "# " }),
  "dots in a bare link": () => fill(".", { start: "http://a" }),
  "one accented letter": () => fill("\u0301\u0323", { start: "a" }),
  "one accented letter as a link": () => fill("\u0301\u0323", { start: "[a](a", end: ")" }),
  "wikilinks in a table": () => fill("|[[a|b]]\n", { start: "|a\n|-\n" }),
  "deeper and deeper callouts": () => fill((n) => `${"    ".repeat(n)}!!! note\n`),
  "deeper and deeper components": () => fill((n) => `${"    ".repeat(n)}<Ab>\n`),
  "blank lines after a callout": () => fill("\n", { start: `${"- ".repeat(19)}a\n!!! a` }),
  "long formulas": () => fill(`$${"a^b+".repeat(1200)}c$\n\n`),
  "long prices": () => fill(`$${"1".repeat(4900)} ^$ `),
  "nested formulas": () => fill(`$${"\\sqrt{".repeat(600)}${"}".repeat(600)}$\n\n`),
  "formulas that copy their parts": () =>
    fill(`$${"\\pmb{\\pod{".repeat(40)}a${"}}".repeat(40)}$\n\n`),
  "a formula of many columns": () =>
    fill("$\\begin{alignat}{999999999}a\\end{alignat}$\n\n".replaceAll("$", "$$$$")),
  "formulas and slow code": () =>
    fill("[a] ", {
      start: `$${"a^b+".repeat(1200)}c$\n\n`.repeat(12) + code("cpp", "a::").slice(0, 135_205),
    }),
  "many tags": () => fill("'a, \"", { start: "---\ntags: [", end: "\n---\n" }),
  "quotes in code": () => fill('"', { start: "```\n" }),
  "C# that backtracks": () => code("cs", "a<b "),
  "C++ that backtracks": () => code("cpp", "a::"),
  "TypeScript that backtracks": () => code("ts", "(("),
  "Markdown that backtracks": () => code("md", "[a]("),
  "YAML that backtracks": () => code("yaml", "a "),
};

const shuffled = (text, separator) => {
  const items = text.split(separator);
  return items
    .map((_, index) => items[(index * 7919) % items.length])
    .join(separator)
    .slice(0, LIMIT);
};
const noise = (seed, alphabet) => () =>
  alphabet[(seed = (seed * 48271) % 2147483647) % alphabet.length];
const numbered = (n) => `${n}\n`;

/** A base and two revisions of it. */
export const HOSTILE_REVISIONS = {
  "nothing in common": () => ["a", "b", "c"].map((mark) => fill((n) => `${mark}${n}\n`)),
  "few distinct lines": () => [1, 2, 3].map((seed) => fill(noise(seed, ["a\n", "b\n", "\n"]))),
  "half blank": () => ["a", "b", "c"].map((mark) => fill((n) => `${mark}${n}\n\n`)),
  "every third line changed": () =>
    [3, 0, 1].map((which) => fill((n) => (n % 3 === which ? "x\n" : numbered(n)))),
  "shuffled lines": () => [
    fill(numbered),
    shuffled(fill(numbered), "\n"),
    fill(numbered).split("\n").reverse().join("\n"),
  ],
  "many hard gaps": () =>
    [1, 2, 3].map((seed) => {
      const next = noise(seed, ["a\n", "b\n", "c\n"]);
      return fill((n) => (n % 900 ? next() : numbered(n)));
    }),
  "equal lines, scattered changes": () =>
    [1e9, 701, 907].map((gap) => fill((n) => (n % gap === 1 ? "b\n" : "a\n"))),
  "only line ends": () => [fill("\n"), fill("\r\n", { start: "a" }), fill("\n", { end: "b" })],
  "one line of words": () => [1, 2, 3].map((seed) => fill(noise(seed, ["a ", "b ", "c,", "d "]))),
  "one line of Chinese": () => [1, 2, 3].map((seed) => fill(noise(seed, "天地玄黃宇宙洪荒"))),
  "one line of numbers": () => [1, 2, 3].map((step) => fill((n) => `${n * step} `)),
};
