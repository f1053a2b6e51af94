declare module "markdown-it-footnote" {
  import type { MarkdownIt } from "markdown-it";

  export default function footnotes(markdown: MarkdownIt): void;
}

declare module "markdown-it-mark" {
  import type { MarkdownIt } from "markdown-it";

  export default function marks(markdown: MarkdownIt): void;
}

declare module "markdown-it-emoji/lib/data/full.mjs" {
  const byName: Record<string, string>;
  export default byName;
}
