/** What each generator reads into a page, beyond CommonMark. "other" may be any of them. */
import type { Generator } from "../../../settings/sections/site.ts";

export type SiteGenerator = Exclude<Generator, "none">;

export interface Pattern {
  kind: string;
  pattern: RegExp;
}

export interface Dialect {
  /** These act anywhere in the file, even in code. */
  anywhere: Pattern[];
  /** These act anywhere but in a fence. */
  outsideFences: Pattern[];
  /** These act anywhere but in a fence or a code span. */
  outsideCode: Pattern[];
  /** Its parser is not remark or a twin of it, so what remark takes for code may not be. */
  foreign: boolean;
  /** A first line that it takes for front matter, other than a block of YAML or TOML. */
  opening: RegExp;
  toml: boolean;
  /** A link that leads nowhere fails the build. */
  failsOnDeadLinks: boolean;
}

/** Up to the closing mark, which does not count inside a string, or else to the end of the page. */
function tag(opening: string, closing: string): Pattern {
  const inside = /(?:"(?:\\.|[^"\\])*"|'[^'\n]*'|`[^`]*`|[^])*?/.source;
  return {
    kind: "a template tag",
    pattern: new RegExp(`${opening}${inside}(?:${closing}|$)`, "g"),
  };
}

const MUSTACHE = tag("\\{\\{", "\\}\\}");
const STATEMENT = tag("\\{%", "%\\}");
const SHORTCODE = { ...tag("\\{\\{\\s*[<%]", "[>%]\\}\\}"), kind: "a template tag (shortcode)" };
const JINJA_COMMENT = { kind: "a template tag or attribute list", pattern: /\{#[^}\n]*\}?/g };

const SNIPPET = {
  kind: "a snippet, which includes a file",
  // A mark alone on its line opens a list of files.
  pattern: /-8<-+[ \t]*\n[^]*?(?:-8<-|$)|-8<-.*|\{!.*!\}/g,
};
const INCLUDE = { kind: SNIPPET.kind, pattern: /<!--\s*@include[^]*?(?:-->|$)/g };
const CODE_IMPORT = { kind: SNIPPET.kind, pattern: /(?<=^[\s>*+\d.)-]{0,99})<<<.*/gm };

const ATTRIBUTES = {
  kind: "an attribute list",
  // Braces around a plain word are prose, unless they touch an element or begin or end a block.
  pattern:
    /(?:\{\s*[:.#][^}]*|\{[^}]*=[^}]*|(?<=[^\w\s$/{]|_|^[ \t>]*)\{[^}\n]*|\{[^}\n]*(?=\}[ \t#]*(?:$|\|)))\}.*|\{:.*/gm,
};
const CALLOUT = "(?:note|tip|info|caution|warning|danger|important|details)";
export const CALLOUT_NAME = new RegExp(`^${CALLOUT}$`);
const CONTAINER = {
  kind: "a directive",
  pattern: new RegExp(`:{3,}(?!:)[ \\t]*(?!${CALLOUT}\\b)\\S.*`, "g"),
};
/** `::: name` makes mkdocstrings import a module, and `/// html` opens any element. */
const PLUGIN_BLOCK = { kind: "a directive", pattern: /(?::::[ \t]|(?<![^\s>])\/{3,}[ \t]*\w).*/g };

const EVERYWHERE: Pattern[] = [
  // Python-Markdown drops some of these, and so joins what stood on either side.
  { kind: "a control character", pattern: /[^\P{Cc}\t\n]|[\u2028\u2029\ufeff\ufffe\uffff]/gu },
  { kind: "a generator's own marker", pattern: /HAHAHUGO|HUGOMORE|__ASTRO_|\{\{__hugo/g },
  {
    kind: "nesting too deep for a build",
    pattern: /(?:> ?|[*+-] +(?=\S)|\d+[.)] +){24}|^ {200}|^\t{50}|[[(]{24}/gm,
  },
];

const REMARK: Dialect = {
  anywhere: EVERYWHERE,
  outsideFences: [],
  outsideCode: [],
  foreign: false,
  // gray-matter runs a block that opens with `---js`.
  opening: /^\s*(?:---|\+\+\+)/,
  toml: false,
  failsOnDeadLinks: false,
};
const FOREIGN: Dialect = { ...REMARK, foreign: true, outsideCode: [ATTRIBUTES] };

export const DIALECTS: Record<SiteGenerator, Dialect> = {
  astro: { ...REMARK, toml: true },
  docusaurus: { ...REMARK, failsOnDeadLinks: true },
  mkdocs: {
    ...FOREIGN,
    anywhere: [...EVERYWHERE, SNIPPET, MUSTACHE, STATEMENT, JINJA_COMMENT],
    outsideCode: [ATTRIBUTES, PLUGIN_BLOCK],
    opening: /^\s*(?:---|[\w-]+:)/,
  },
  hugo: {
    ...FOREIGN,
    anywhere: [...EVERYWHERE, SHORTCODE],
    opening: /^\s*(?:[-+{]|#\+)/,
    toml: true,
  },
  jekyll: { ...FOREIGN, anywhere: [...EVERYWHERE, MUSTACHE, STATEMENT] },
  vitepress: {
    ...FOREIGN,
    anywhere: [...EVERYWHERE, INCLUDE],
    outsideFences: [MUSTACHE],
    outsideCode: [ATTRIBUTES, CODE_IMPORT, CONTAINER],
    failsOnDeadLinks: true,
  },
  other: {
    ...FOREIGN,
    anywhere: [...EVERYWHERE, SNIPPET, INCLUDE, MUSTACHE, STATEMENT, JINJA_COMMENT],
    outsideCode: [
      ATTRIBUTES,
      CODE_IMPORT,
      CONTAINER,
      PLUGIN_BLOCK,
      // It may read .md files as MDX.
      { kind: "an expression", pattern: /\{[^}]*\}?/g },
      { kind: "an import or export", pattern: /^(?:import|export)\s.*(?:\n.+)*/gm },
    ],
    opening: /^\s*(?:---|\+\+\+|;;;|\{|#\+|(?:template|layout):)/i,
    toml: true,
    failsOnDeadLinks: true,
  },
};
