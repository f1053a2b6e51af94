/** A link or an image that points into this wiki, as it was written. */
export interface Reference {
  kind: "reference";
  use: "link" | "image";
  /** A wikilink names a title; anything else is a URL. */
  syntax: "wikilink" | "url";
  target: string;
}

export interface CodeBlock {
  kind: "code";
  language: string;
  code: string;
}

export interface Formula {
  kind: "formula";
  tex: string;
  /** On a line of its own. */
  display: boolean;
}

/** `[help](Help:Editing)` is a link if there is such a page, and otherwise has an unknown scheme. */
export interface TentativeLink {
  reference: Reference;
  /** The indexes of the parts that make its tags. */
  slots: number[];
}

export interface Heading {
  depth: number;
  id: string;
  text: string;
}

/** A link or an image that points outside this wiki. */
export interface LabelledLink {
  url: string;
  /** A link's text, or the description of the image that it wraps. Empty for an image itself. */
  label: string;
}

export type Direction = "ltr" | "rtl";

/** A parsed page: all that follows from its text alone. */
export interface Document {
  /** Safe HTML with gaps: a reference stands for its element's attributes, a code block or formula for its content. */
  parts: (string | Reference | CodeBlock | Formula)[];
  tentativeLinks: TentativeLink[];
  /** Each heading that starts a section, with the index of an empty part that follows it. */
  sections: { heading: string; slot: number }[];
  /** Distinct. */
  references: Reference[];
  /** Distinct, in order of appearance. */
  externalLinks: string[];
  labelledLinks: LabelledLink[];
  headings: Heading[];
  direction: Direction;
  /** What a reader sees, without markup. */
  plainText: string;
}
