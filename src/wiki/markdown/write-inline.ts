import type { Token } from "markdown-it";
import { judgeDestination } from "./destination.ts";
import { writeRawHtml } from "./raw-html.ts";
import { isImageName, isUsableWikilink } from "./targets.ts";
import { readWikilink } from "./wikilink.ts";
import { writeComponent } from "./write-boxes.ts";
import type { Element, Writer } from "./writer.ts";

export function textOf(tokens: Token[]): string {
  const pieces = tokens.map((token) => {
    if (token.children) return textOf(token.children);
    return token.type.endsWith("break") ? "\n" : token.content;
  });
  return pieces.join("");
}

function attribute(token: Token, name: string): string | undefined {
  return token.attrGet(name)?.toString();
}

/** `fn:2` is the second note, and `fnref:2:1` is where it is first cited. */
export function footnoteIds(writer: Writer, token: Token): { note: string; citation: string } {
  const number = Number(token.meta?.id) + 1;
  const citation = `fnref:${number}:${Number(token.meta?.subId ?? 0) + 1}`;
  return { note: writer.id(`fn:${number}`), citation: writer.id(citation) };
}

function writeCitation(writer: Writer, token: Token): void {
  const { note, citation } = footnoteIds(writer, token);
  const sup = writer.open("sup", { class: "footnote-ref" });
  const link = writer.open("a", { href: `#${note}`, id: citation });
  writer.text(`[${Number(token.meta?.id) + 1}]`);
  writer.close(link);
  writer.close(sup);
}

function writeWikilink(writer: Writer, token: Token): void {
  const { target, label } = readWikilink(token.content);
  if (!isUsableWikilink(target)) return writer.text(`${token.markup}[[${token.content}]]`);
  if (token.markup === "!" && isImageName(target)) {
    // The label of an embedded image is its description, its size, or both: `A cat|300x200`.
    const [size = "", width, height] = /(?:^|\|)(\d{1,4})(?:x(\d{1,4}))?$/.exec(label ?? "") ?? [];
    const alt = label?.slice(0, label.length - size.length) || target.split("/").at(-1);
    writer.point({ use: "image", syntax: "wikilink", target }, { alt, width, height });
    return;
  }
  const link = writer.point({ use: "link", syntax: "wikilink", target }, {});
  writer.text(label ?? target.replace(/^#/, ""));
  writer.close(link);
}

function writeLeaf(writer: Writer, token: Token): void {
  switch (token.type) {
    case "softbreak":
      return writer.text("\n");
    case "hardbreak":
      writer.open("br");
      return writer.text("\n");
    case "code_inline": {
      const code = writer.open("code");
      writer.text(token.content);
      return writer.close(code);
    }
    case "image": {
      const alt = textOf(token.children ?? []);
      const pointer = {
        use: "image",
        syntax: "url",
        target: attribute(token, "src") ?? "",
      } as const;
      if (!writer.point(pointer, { alt, title: attribute(token, "title") })) writer.text(alt);
      return;
    }
    case "html_inline":
      return writeRawHtml(writer, token.content);
    case "wikilink":
      return writeWikilink(writer, token);
    case "emoji":
      return writer.text(token.content, token.markup);
    case "maths":
      return writer.formula(token.content, token.markup === "$$");
    case "component":
      return writeComponent(writer, token);
    case "footnote_ref":
      return writeCitation(writer, token);
    default:
      return writer.text(token.content);
  }
}

export function writeInline(writer: Writer, tokens: Token[]): void {
  const open: (Element | null)[] = [];
  for (const token of tokens) {
    if (token.type === "link_open") {
      const pointer = {
        use: "link",
        syntax: "url",
        target: attribute(token, "href") ?? "",
      } as const;
      // `<scheme:text>` is always meant as an address, never as a title.
      const isUnsafe = token.info === "auto" && judgeDestination(pointer.target).kind === "unsafe";
      open.push(isUnsafe ? null : writer.point(pointer, { title: attribute(token, "title") }));
    } else if (token.nesting === 1) open.push(writer.open(token.tag === "s" ? "del" : token.tag));
    else if (token.nesting === -1) writer.close(open.pop());
    else writeLeaf(writer, token);
  }
}
