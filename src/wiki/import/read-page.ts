import { isUtf8 } from "node:buffer";
import { decodeText } from "../../core/decode-text.ts";
import { byteLength, LIMITS } from "../../core/limits.ts";
import { writtenLinks } from "../markdown/rewrite-links.ts";
import { fromMdx } from "./mdx.ts";
import type { Item, Remark, SourcePage } from "./source.ts";

const TOO_LARGE = `a page can be ${LIMITS.pageBytes / 1024} KiB at most; split it`;

function decode(
  bytes: Uint8Array,
  encoding: string | undefined,
): { text: string; isGuess: boolean } {
  const isUtf16 =
    bytes.includes(0) || /^(?:fffe|feff)/.test(Buffer.from(bytes.subarray(0, 2)).toString("hex"));
  if (isUtf16) return { text: decodeText(bytes), isGuess: false };
  // Buffer keeps a byte-order mark, so that a UTF-8 file arrives byte for byte.
  if (isUtf8(bytes)) return { text: Buffer.from(bytes).toString(), isGuess: false };
  return { text: new TextDecoder(encoding ?? "windows-1252").decode(bytes), isGuess: !encoding };
}

/** Throws with the reason when the file cannot be a page. */
export async function readSourcePage(
  item: Item,
  encoding: string | undefined,
  remarks: Remark[],
): Promise<SourcePage> {
  const { path, size } = item.file;
  if (size > 4 * LIMITS.pageBytes) throw new Error(TOO_LARGE);
  const { text, isGuess } = decode(await item.file.read(), encoding);
  if (byteLength(text) > LIMITS.pageBytes) throw new Error(TOO_LARGE);
  if (text.includes("\0")) throw new Error("it is not text in UTF-8 or UTF-16");
  if (isGuess) {
    const message =
      "it is not UTF-8 and was read as Windows-1252; if that is wrong, run again with --encoding";
    remarks.push({ kind: "note", path, message });
  }
  const page = /\.mdx$/i.test(path) ? fromMdx(text) : { text, components: [] };
  if (page.components.length > 0) {
    const message = `only the text of its components is kept: ${page.components.join(", ")}`;
    remarks.push({ kind: "note", path, message });
  }
  return { ...item, text: page.text, links: writtenLinks(page.text) };
}
