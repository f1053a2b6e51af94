import type { LanguageFn } from "highlight.js";

/** Each grammar is loaded by the first page that needs it, so a cold start pays for none. */
export const GRAMMARS: Record<string, () => Promise<{ default: LanguageFn }>> = {
  bash: () => import("highlight.js/lib/languages/bash"),
  c: () => import("highlight.js/lib/languages/c"),
  cpp: () => import("highlight.js/lib/languages/cpp"),
  csharp: () => import("highlight.js/lib/languages/csharp"),
  css: () => import("highlight.js/lib/languages/css"),
  diff: () => import("highlight.js/lib/languages/diff"),
  dockerfile: () => import("highlight.js/lib/languages/dockerfile"),
  dos: () => import("highlight.js/lib/languages/dos"),
  elixir: () => import("highlight.js/lib/languages/elixir"),
  go: () => import("highlight.js/lib/languages/go"),
  graphql: () => import("highlight.js/lib/languages/graphql"),
  haskell: () => import("highlight.js/lib/languages/haskell"),
  ini: () => import("highlight.js/lib/languages/ini"),
  java: () => import("highlight.js/lib/languages/java"),
  javascript: () => import("highlight.js/lib/languages/javascript"),
  json: () => import("highlight.js/lib/languages/json"),
  julia: () => import("highlight.js/lib/languages/julia"),
  kotlin: () => import("highlight.js/lib/languages/kotlin"),
  latex: () => import("highlight.js/lib/languages/latex"),
  lua: () => import("highlight.js/lib/languages/lua"),
  makefile: () => import("highlight.js/lib/languages/makefile"),
  markdown: () => import("highlight.js/lib/languages/markdown"),
  nginx: () => import("highlight.js/lib/languages/nginx"),
  objectivec: () => import("highlight.js/lib/languages/objectivec"),
  php: () => import("highlight.js/lib/languages/php"),
  powershell: () => import("highlight.js/lib/languages/powershell"),
  python: () => import("highlight.js/lib/languages/python"),
  r: () => import("highlight.js/lib/languages/r"),
  ruby: () => import("highlight.js/lib/languages/ruby"),
  rust: () => import("highlight.js/lib/languages/rust"),
  scala: () => import("highlight.js/lib/languages/scala"),
  scss: () => import("highlight.js/lib/languages/scss"),
  shell: () => import("highlight.js/lib/languages/shell"),
  sql: () => import("highlight.js/lib/languages/sql"),
  swift: () => import("highlight.js/lib/languages/swift"),
  typescript: () => import("highlight.js/lib/languages/typescript"),
  xml: () => import("highlight.js/lib/languages/xml"),
  yaml: () => import("highlight.js/lib/languages/yaml"),
};

const ALIASES: Record<string, string> = {
  bash: "sh zsh",
  c: "h",
  cpp: "c++ cc hpp",
  csharp: "cs c#",
  diff: "patch",
  dockerfile: "docker",
  dos: "bat batch cmd",
  go: "golang",
  ini: "toml",
  javascript: "js jsx mjs cjs",
  json: "jsonc json5",
  kotlin: "kt",
  latex: "tex",
  makefile: "make",
  markdown: "md",
  objectivec: "objc",
  powershell: "ps ps1 pwsh",
  python: "py",
  ruby: "rb",
  rust: "rs",
  shell: "console",
  typescript: "ts tsx mts",
  xml: "html svg xhtml",
  yaml: "yml",
};

const NAMES = new Map(
  Object.keys(GRAMMARS).flatMap((grammar) =>
    [grammar, ...(ALIASES[grammar]?.split(" ") ?? [])].map((name) => [name, grammar] as const),
  ),
);

/** Grammars that hand parts of their text to others. */
export const EMBEDDED: Record<string, string[]> = {
  dockerfile: ["bash"],
  javascript: ["xml", "css", "graphql"],
  markdown: ["xml", "css", "javascript", "graphql"],
  shell: ["bash"],
  typescript: ["xml", "css", "javascript", "graphql"],
  xml: ["css", "javascript", "graphql"],
  yaml: ["ruby"],
};

export function grammarFor(language: string): string | undefined {
  return NAMES.get(language.toLowerCase());
}
