import { Tokenizer } from "htmlparser2";
import { allowedElement, isAllowedAttribute, REFUSED } from "./allowed-html.ts";
import type { Attributes, Element, Writer } from "./writer.ts";

interface StartTag {
  name: string;
  attributes: Map<string, string>;
}

function openElement(writer: Writer, name: string, tag: StartTag): Element | null {
  const kept: Attributes = tag.name === "center" ? { align: "center" } : {};
  for (const [key, value] of tag.attributes) {
    if (isAllowedAttribute(name, key, value)) kept[key] = value;
  }
  if (name !== "a" && name !== "img") return writer.open(name, kept);
  const target = tag.attributes.get(name === "a" ? "href" : "src");
  if (target !== undefined) {
    return writer.point({ use: name === "a" ? "link" : "image", syntax: "url", target }, kept);
  }
  // A bare `<a name="x">` is often left open, and only marks a place.
  const marker = writer.open("span");
  writer.close(marker);
  return marker;
}

function writeStartTag(writer: Writer, tag: StartTag, source: string): void {
  const name = allowedElement(tag.name);
  if (name) {
    const element = openElement(writer, name, tag);
    const id = tag.attributes.get("id") ?? (name === "a" ? tag.attributes.get("name") : undefined);
    if (id) writer.anchor(element, id);
  } else if (!REFUSED.has(tag.name) && !source.includes("=")) {
    writer.text(source);
  }
}

const ignore = (): void => {};

/** Each piece is read on its own, so an open quote or comment cannot swallow what follows it. */
export function writeRawHtml(writer: Writer, html: string): void {
  let tag: StartTag = { name: "", attributes: new Map() };
  let tagStart = 0;
  let attribute = { name: "", value: "" };
  let hidden = false;
  const lower = (start: number, end: number): string => html.slice(start, end).toLowerCase();
  const text = (content: string): void => {
    if (!hidden) writer.text(content);
  };
  const endStartTag = (end: number): void => {
    hidden = tag.name === "script" || tag.name === "style";
    writeStartTag(writer, tag, html.slice(tagStart, end + 1));
  };
  const tokenizer = new Tokenizer(
    {},
    {
      ontext: (start, end) => text(html.slice(start, end)),
      ontextentity: (codePoint) => text(String.fromCodePoint(codePoint)),
      onopentagname(start, end) {
        tag = { name: lower(start, end), attributes: new Map() };
        tagStart = start - 1;
      },
      onattribname: (start, end) => (attribute = { name: lower(start, end), value: "" }),
      onattribdata: (start, end) => (attribute.value += html.slice(start, end)),
      onattribentity: (codePoint) => (attribute.value += String.fromCodePoint(codePoint)),
      onattribend() {
        if (!tag.attributes.has(attribute.name))
          tag.attributes.set(attribute.name, attribute.value);
      },
      onopentagend: endStartTag,
      onselfclosingtag: endStartTag,
      onclosetag(start, end) {
        hidden = false;
        const name = allowedElement(lower(start, end));
        if (name) writer.closeNamed(name);
      },
      oncdata: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onprocessinginstruction: ignore,
      onend: ignore,
    },
  );
  tokenizer.write(html);
  tokenizer.end();
}
