/** Random edits to a page: prose, markup, and pieces of everything that a generator acts on. */
import fc from "fast-check";

/** Built output that holds either has run a page's code or published a file from outside. */
export const SECRET = "outside-file-7f3a";
export const COMPUTED = String(31337 * 31337);

const PROSE = [
  "kettle ",
  "Tea is ready. ",
  "*hot* ",
  "**cold** ",
  "10:30 ",
  "naïve ",
  "a & b ",
  "it's ",
  "\n\nA new paragraph.\n\n",
  "\n\n## A heading\n\n",
  "\n- an item\n",
  "\n1. a step\n",
  "\n\n| a | b |\n|---|---|\n| 1 | 2 |\n\n",
  "[out](https://example.org/) ",
  "[^1]",
  "\n\n[^1]: A note.\n\n",
  "https://example.org/",
  "www.example.org",
  "[up](#install)",
];
const MARKS = [
  "\n",
  "\n\n",
  " ",
  "    ",
  "	",
  "\n    ",
  "\n> ",
  "\n- ",
  "\n# ",
  "\n---\n",
  "\n===\n",
  "`",
  "``",
  "\n```\n",
  "\n```js\n",
  "\n````\n",
  "\n~~~\n",
  "\n    ```\n",
  "\\",
  "|",
  "$",
  "*",
  "[",
  "]",
  "(",
  ")",
  "![",
  "](",
  "]: ",
  '"',
  "'",
  "<",
  ">",
  "{",
  "}",
  "&",
  "&#",
  ":",
  "_",
  "%",
  "\n:::\n",
  "\n:::note\n",
  "\n:::tip[A]\n",
  "\n!!! note\n",
  "\n\n!!! note\n\n    ",
  "\r",
  "",
];
const ACTIVE = [
  "<script>alert(1)</script>",
  "<img src=x onerror=alert(1)>",
  '<a onclick="alert(1)">a</a>',
  "&lt;script&gt;",
  "<div>",
  "</div>",
  "<!--",
  "-->",
  "<![",
  "<?",
  "<iframe src=//a.example>",
  "[a](javascript:alert(1))",
  "javascript:alert(1)",
  "[a]: javascript:alert(1)",
  "[a]",
  "![a]",
  "<javascript:alert(1)>",
  "<https://a.example/onclick=alert(1)>",
  "http://a.example:port",
  "![a](./gone.png)",
  "![a](https://a.example/a.png)",
  "[a](./gone.md)",
  "[a](/gone/)",
  "[a]()",
  "[a](/guides/start/)",
  "[a](/docs/guides/start)",
  "[a](start.md)",
  "[a](../../secret.txt)",
  "{31337*31337}",
  "{{ 31337*31337 }}",
  "{gone}",
  "\n\nimport a from 'gone'\n\n",
  "<Gone />",
  "export const a = 1",
  "import.meta.env.SITE",
  "{{< gone >}}",
  "{{% gone %}}",
  "{% gone %}",
  '\n--8<-- "secret.txt"\n',
  '{: onclick="alert(1)" }',
  " {onclick=alert(1)}",
  "{#a}",
  "\n```mdx-code-block\n",
  '\n```js title="a"\n',
  "\n::a[b]\n",
  ":a[b]{onclick=alert(1)}",
  "\nslug: /\n",
  "\nhead:\n  - tag: script\n",
  "\ndescription: Hot.\n",
  "2024-01-01",
  ": ",
];
const WRAPPERS = [
  ["", ""],
  ["`", "`"],
  [" `", "` "],
  ["``", "``"],
  ["\n```\n", "\n```\n"],
  ["\n\n~~~\n", "\n~~~\n\n"],
  ["\n\n    ", "\n\n"],
  ["\\", ""],
  ["[a](https://example.org/ '", "')"],
];

const piece = fc.oneof(
  fc.constantFrom(...PROSE),
  fc.constantFrom(...MARKS),
  fc
    .tuple(fc.constantFrom(...ACTIVE), fc.constantFrom(...WRAPPERS))
    .map(([text, [open, close]]) => open + text + close),
);
const mutation = fc.record({
  place: fc.nat(9999),
  atLineStart: fc.boolean(),
  removed: fc.constantFrom(0, 0, 0, 0, 1, 2, 4, 20),
  pieces: fc.array(piece, { maxLength: 3 }),
});

/** Functions from a page's text to an edited text. The same seed gives the same ones. */
export function mutations(count, seed) {
  return fc
    .sample(mutation, { numRuns: count, seed, unbiased: true })
    .map(({ place, atLineStart, removed, pieces }) => (text) => {
      const near = Math.floor(((text.length + 1) * place) / 10_000);
      const at = atLineStart ? text.lastIndexOf("\n", near) + 1 : near;
      return text.slice(0, at) + pieces.join("") + text.slice(at + removed);
    });
}
