import type { Token } from "markdown-it";
import { calloutClass } from "./syntax/callouts.ts";
import type { Piece } from "./syntax/mdx.ts";
import type { Writer } from "./writer.ts";

/** No component can have this name. */
const CALLOUT = ":::";

export function writeCalloutMark(writer: Writer, token: Token): void {
  if (token.type === "callout_end") return writer.closeBox(CALLOUT);
  const element = writer.open("div", { class: calloutClass(token.info) });
  if (element) element.box = CALLOUT;
}

/** An MDX component is a box that bears its name, around its text. */
export function writeComponent(writer: Writer, token: Token): void {
  const { name, opens, closes, caption } = (token.meta as { piece: Piece }).piece;
  if (!opens) return writer.closeBox(name);
  const element = writer.open(token.tag, { class: "component" });
  if (element) element.box = name;
  const label = writer.open("span", { class: "component-label" });
  // The name is no part of the text, so a heading's id and a search do not have it.
  writer.decoration(caption ? `${name}: ` : name);
  writer.text(caption);
  writer.close(label);
  writer.text(token.tag === "div" || caption || !closes ? " " : "");
  if (closes) writer.close(element);
}
