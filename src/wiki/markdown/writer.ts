import Slugger, { slug } from "github-slugger";
import { BLOCKS, HEADINGS, PARENTS, VOID } from "./allowed-html.ts";
import { COST, type Budget } from "./budget.ts";
import { isWikilinkUrl, judgeDestination, mayBeTitle } from "./destination.ts";
import type {
  Direction,
  Document,
  Heading,
  LabelledLink,
  Reference,
  TentativeLink,
} from "./document.ts";
import { formulaSource } from "./draw-maths.ts";
import { depthFor } from "./open-elements.ts";
import { escapeHtml } from "./tokens.ts";

export type Attributes = Record<string, string | null | undefined>;

export interface Element {
  name: string;
  /** The index of the part that will hold its id. */
  idSlot: number;
  textStart: number;
  /** Set on a link to another site, whose label is known only once it is closed. */
  external?: LabelledLink;
  tentative?: TentativeLink;
  /** The name by which a callout or a component is closed. */
  box?: string;
}

/**
 * The only way into a document, for Markdown and HTML alike. So every element is closed in the
 * right order, and no link can be in the page without being in `externalLinks`.
 */
export class Writer {
  readonly #parts: Document["parts"] = [];
  readonly #texts: string[] = [];
  /** What was typed for some of the texts, by index. A heading's id is made from that. */
  readonly #typed = new Map<number, string>();
  readonly #tentativeLinks: TentativeLink[] = [];
  readonly #open: Element[] = [];
  readonly #openNames: string[] = [];
  readonly #references = new Map<string, Reference>();
  readonly #externalLinks: LabelledLink[] = [];
  readonly #headings: Heading[] = [];
  readonly #sections: Document["sections"] = [];
  readonly #anchors = new Map<string, number>();
  readonly #slugger = new Slugger();
  readonly #budget: Budget;
  readonly #idPrefix: string;

  constructor(budget: Budget, idPrefix: string) {
    this.#budget = budget;
    this.#idPrefix = idPrefix;
  }

  id(name: string): string {
    return this.#idPrefix + name;
  }

  text(text: string, typed?: string): void {
    if (typed) this.#typed.set(this.#texts.length, typed);
    this.#texts.push(text);
    this.decoration(text);
  }

  /** Text that is shown, but is not the author's. */
  decoration(text: string): void {
    this.#write(escapeHtml(text));
  }

  formula(tex: string, display: boolean): void {
    const wrapper = this.open("span", { class: display ? "maths maths-display" : "maths" });
    const formula = { kind: "formula", tex, display } as const;
    this.#budget.spendOnHtml(formulaSource(formula));
    this.#texts.push(display ? ` ${tex} ` : tex);
    this.#parts.push(formula);
    this.close(wrapper);
  }

  code(language: string, code: string): void {
    this.#budget.spendOnHtml(escapeHtml(code));
    this.#texts.push(code);
    this.#parts.push({ kind: "code", language, code });
  }

  /** Null when the element cannot stand here. Its content is then kept without it. */
  open(name: string, attributes: Attributes = {}, reference?: Reference): Element | null {
    const depth = depthFor(this.#openNames, name);
    if (depth === null) return null;
    this.#closeDownTo(depth);
    if (BLOCKS.has(name) || PARENTS.has(name) || name === "br") this.#texts.push(" ");
    let tag = `<${name}`;
    for (const [key, value] of Object.entries(attributes)) {
      if (typeof value === "string") tag += ` ${key}="${escapeHtml(value)}"`;
    }
    this.#write(tag);
    if (reference) this.#parts.push(reference);
    const element = { name, idSlot: this.#parts.length, textStart: this.#texts.length };
    this.#parts.push("", ">");
    if (!VOID.has(name)) {
      this.#open.push(element);
      this.#openNames.push(name);
    }
    return element;
  }

  /** Also closes whatever was left open inside it. */
  close(element: Element | null | undefined): void {
    if (element) this.#closeDownTo(this.#open.lastIndexOf(element));
  }

  /** Closes a heading that starts a section, and leaves room for a link after it. */
  closeSectionHeading(element: Element | null | undefined): void {
    const heading = element ? this.#texts.slice(element.textStart).join("").trim() : "";
    this.close(element);
    this.#sections.push({ heading, slot: this.#parts.push("") - 1 });
  }

  closeNamed(name: string): void {
    this.#closeDownTo(this.#openNames.lastIndexOf(name));
  }

  closeBox(name: string): void {
    this.close(this.#open.findLast(({ box }) => box === name));
  }

  /** Gives an element an id that the page's author chose, unless a heading has it. */
  anchor(element: Element | null, name: string): void {
    const id = slug(name);
    if (element && id && !this.#anchors.has(id)) this.#anchors.set(id, element.idSlot);
  }

  /** Starts a link or writes an image. Null when the destination is not a safe one. */
  point(pointer: Omit<Reference, "kind">, attributes: Attributes): Element | null {
    const { use, syntax, target } = pointer;
    this.#budget.spend(target.length * COST.character);
    const name = use === "link" ? "a" : "img";
    const own = use === "link" ? attributes : { alt: "", ...attributes, loading: "lazy" };
    if (use === "image") this.#describeLink(attributes.alt ?? "");
    const destination =
      syntax === "wikilink" && !isWikilinkUrl(target)
        ? ({ kind: "local", url: target } as const)
        : judgeDestination(target);
    if (destination.kind === "unsafe") {
      return use === "link" && mayBeTitle(target) ? this.#openTentative(target, own) : null;
    }
    const { url } = destination;
    if (destination.kind === "local") {
      return this.open(name, own, this.#reference({ kind: "reference", use, syntax, target: url }));
    }
    if (use === "image" && !/^https?:/.test(url)) return null;
    const element =
      use === "link"
        ? this.open(name, { href: url, ...own, class: "external", rel: "nofollow ugc" })
        : this.open(name, { src: url, ...own, referrerpolicy: "no-referrer" });
    if (element) this.#externalLinks.push((element.external = { url, label: "" }));
    return element;
  }

  finish(direction: Direction): Document {
    this.#closeDownTo(0);
    for (const [id, slot] of this.#anchors) {
      if (id in this.#slugger.occurrences) continue;
      // A heading keeps its own id, so the author's goes on an empty element inside it.
      if (this.#parts[slot] === "") this.#parts[slot] = ` id="${this.id(id)}"`;
      else this.#parts[slot + 1] = `><span id="${this.id(id)}"></span>`;
    }
    return {
      parts: this.#parts,
      tentativeLinks: this.#tentativeLinks,
      references: [...this.#references.values()],
      externalLinks: [...new Set(this.#externalLinks.map(({ url }) => url))],
      labelledLinks: this.#externalLinks,
      headings: this.#headings,
      sections: this.#sections,
      direction,
      plainText: this.#texts.join(""),
    };
  }

  #write(html: string): void {
    this.#budget.spendOnHtml(html);
    this.#parts.push(html);
  }

  #reference(reference: Reference): Reference {
    const key = `${reference.use} ${reference.syntax} ${reference.target}`;
    const known = this.#references.get(key);
    if (known) return known;
    this.#budget.spend(COST.target);
    this.#references.set(key, reference);
    return reference;
  }

  #openTentative(target: string, attributes: Attributes): Element | null {
    const reference = this.#reference({ kind: "reference", use: "link", syntax: "url", target });
    const element = this.open("a", attributes, reference);
    if (!element) return null;
    const slots = [-2, -1, 0, 1].map((offset) => element.idSlot + offset);
    this.#tentativeLinks.push((element.tentative = { reference, slots }));
    return element;
  }

  #closeDownTo(depth: number): void {
    if (depth < 0 || depth >= this.#open.length) return;
    this.#openNames.length = depth;
    for (const element of this.#open.splice(depth).reverse()) {
      if (HEADINGS.has(element.name)) this.#nameHeading(element);
      if (element.external) this.#labelLink(element.external, element.textStart);
      element.tentative?.slots.push(this.#parts.length);
      this.#write(`</${element.name}>`);
      if (BLOCKS.has(element.name)) this.#texts.push(" ");
    }
  }

  /** A link with no text of its own, such as a download button, is known by its image. */
  #describeLink(description: string): void {
    const link = this.#open[this.#openNames.lastIndexOf("a")]?.external;
    if (link) link.label ||= description;
  }

  #labelLink(link: LabelledLink, textStart: number): void {
    link.label = this.#texts.slice(textStart).join("").trim() || link.label;
  }

  /** A slug holds no colon and no capital, so it is never one of the site's ids or script's names. */
  #nameHeading({ name, idSlot, textStart }: Element): void {
    this.#budget.spend(COST.heading);
    const texts = this.#texts.slice(textStart);
    const text = texts.join("");
    const typed = texts.map((one, index) => this.#typed.get(textStart + index) ?? one).join("");
    const id = this.id(this.#slugger.slug(slug(typed) || "section"));
    this.#parts[idSlot] = ` id="${id}"`;
    if (text.trim()) this.#headings.push({ depth: Number(name[1]), id, text: text.trim() });
  }
}
