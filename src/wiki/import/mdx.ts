import { splitFrontMatter } from "../markdown/front-matter.ts";

const FENCE = /^([ \t]*)(`{3,}(?!.*`)|~{3,})[^]*?(?:^[ \t]*\2[`~]*[ \t]*$|(?![^]))/;
const CODE_SPAN = /`[^`\n]+`/;
/** In MDX, a paragraph that starts with one of these words is JavaScript. */
const STATEMENTS = /(?<![^\n]\r?\n)^(?:import|export)[ {].*(?:\r?\n.+)*\s*/;
const COMMENT = /\{\/\*[^]{0,5000}?\*\/\}/;
const COMPONENT =
  /<(\/?)([A-Z][\w.]*)((?:"[^"]{0,999}"|'[^']{0,999}'|\{[^{}]{0,999}(?:\{[^{}]{0,999}\}[^{}]{0,999}){0,20}\}|[^<>"'{]){0,999})>/;
const INDENT = /^[ \t]+/;

const PIECE = new RegExp(
  [FENCE, CODE_SPAN, STATEMENTS, COMMENT, COMPONENT, INDENT].map(({ source }) => source).join("|"),
  "gm",
);

/** What a component's attributes gave a reader: its title, and where it led. */
function captionOf(attributes: string): string {
  const title = /\b(?:title|label)=(["'])(.+?)\1/.exec(attributes)?.[2];
  const href = /\b(?:href|to)=(["'])(\S+?)\1/.exec(attributes)?.[2];
  if (!title) return "";
  return `${href ? `[${title}](${href})` : `**${title}**`}\n\n`;
}

/** Leaves the Markdown of an MDX page, with the text inside its components. Nothing is run. */
export function fromMdx(mdx: string): { text: string; components: string[] } {
  const { frontMatter, body } = splitFrontMatter(mdx);
  const components = new Set<string>();
  /** How far the content of each open component is indented, which Markdown would read as code. */
  const margins: number[] = [];
  const text = body.replace(PIECE, (piece: string, ...found: unknown[]) => {
    const [, fence, closing, name, attributes = ""] = found as (string | undefined)[];
    const dedent = new RegExp(`^[ \\t]{0,${margins.at(-1) ?? 0}}`, "gm");
    if (fence || piece.trim() === "") return piece.replace(dedent, "");
    if (!name) return piece.startsWith("`") ? piece : "";
    components.add(name);
    if (closing) margins.pop();
    else if (!attributes.endsWith("/")) {
      const after = Number(found[5]) + piece.length;
      const indent = /^\s*\n([ \t]*)/.exec(body.slice(after, after + 200))?.[1]?.length;
      margins.push(indent ?? margins.at(-1) ?? 0);
    }
    return captionOf(attributes);
  });
  return { text: frontMatter + text, components: [...components] };
}
