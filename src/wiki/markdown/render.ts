import { wikiUrl, withoutBase } from "../../core/base-path.ts";
import { titleUrl } from "../../core/title.ts";
import type { CodeBlock, Direction, Document, Formula, Heading, Reference } from "./document.ts";
import { drawFormulas, formulaSource } from "./draw-maths.ts";
import { frontMatterFields } from "./front-matter-fields.ts";
import { highlightBlocks, type TimeLimit } from "./highlight.ts";
import { parsePage, type ParseOptions } from "./parse.ts";
import { resolveReferences, type Place, type Resolution } from "./resolve.ts";
import { fragmentFor, splitTarget, type Candidate } from "./targets.ts";
import { escapeHtml } from "./tokens.ts";

/** Netlify cuts a reply off at 6 MB, and a short link can stand for a long address many times. */
const ADDRESS_CHARACTERS = 1_200_000;

export interface RenderOptions extends Place, ParseOptions {
  highlightLimit?: TimeLimit;
  /** Starts with the title in front matter, for a preview, which has no frame to show it. */
  withTitle?: boolean | undefined;
  /** HTML to follow the heading of each section, counted from 1. */
  afterHeading?: ((section: number, heading: string) => string) | undefined;
  /** The address of a page or upload, if not the wiki's own. Null leaves the link without one. */
  urlOf?: (target: Candidate & { exists: boolean }) => string | null;
}

export interface Rendering {
  html: string;
  headings: Heading[];
  direction: Direction;
  externalLinks: string[];
  dependencies: Resolution["dependencies"];
}

function addressOf(
  reference: Reference,
  { targets }: Resolution,
  options: RenderOptions,
): string | null {
  const target = targets.get(reference);
  if (target) {
    const url = options.urlOf ? options.urlOf(target) : titleUrl(target.route, target.name);
    return url === null ? null : url + target.fragment;
  }
  if (reference.use === "image") return null;
  const { name, anchor } = splitTarget(reference);
  if (name === "") return `#${options.idPrefix ?? ""}${fragmentFor(anchor).slice(1)}`;
  const isSitePath = reference.syntax === "url" && reference.target.startsWith("/");
  return isSitePath && !options.urlOf ? wikiUrl(withoutBase(reference.target)) : null;
}

function attributesOf(
  reference: Reference,
  resolution: Resolution,
  options: RenderOptions,
): string {
  const address = addressOf(reference, resolution, options);
  const missing = resolution.targets.get(reference)?.exists === false ? ' class="missing"' : "";
  if (address === null) return missing;
  return ` ${reference.use === "link" ? "href" : "src"}="${escapeHtml(address)}"${missing}`;
}

function assemble(
  parts: Document["parts"],
  attributes: Map<Reference, string>,
  coloured: Map<CodeBlock, string>,
  drawn: Map<Formula, string>,
): string {
  let left = ADDRESS_CHARACTERS;
  const pieces = parts.map((part) => {
    if (typeof part === "string") return part;
    if (part.kind === "code") return coloured.get(part) ?? escapeHtml(part.code);
    if (part.kind === "formula") return drawn.get(part) ?? formulaSource(part);
    const written = attributes.get(part) ?? "";
    left -= written.length;
    return left < 0 ? "" : written;
  });
  return pieces.join("");
}

/** Uses web-standard APIs only, so that the editor's preview runs this same code. */
export async function renderMarkdown(text: string, options: RenderOptions): Promise<Rendering> {
  const { parts, references, headings, direction, externalLinks, tentativeLinks, sections } =
    parsePage(text, options);
  const blocks = parts.filter((part) => typeof part !== "string" && part.kind === "code");
  const resolution = await resolveReferences(references, options);
  for (const { reference, slots } of tentativeLinks) {
    if (!resolution.targets.get(reference)?.exists) for (const slot of slots) parts[slot] = "";
  }
  for (const [index, { heading, slot }] of sections.entries())
    parts[slot] = options.afterHeading?.(index + 1, heading) ?? "";
  const formulas = parts.filter((part) => typeof part !== "string" && part.kind === "formula");
  const drawn = await drawFormulas(formulas, options.highlightLimit);
  const coloured = await highlightBlocks(blocks, options.highlightLimit);
  const attributes = new Map(
    references.map((one) => [one, attributesOf(one, resolution, options)]),
  );
  const title = options.withTitle ? frontMatterFields(text).title : null;
  const heading = title && title !== headings[0]?.text ? `<h1>${escapeHtml(title)}</h1>\n` : "";
  const html = heading + assemble(parts, attributes, coloured, drawn);
  return { html, headings, direction, externalLinks, dependencies: resolution.dependencies };
}
