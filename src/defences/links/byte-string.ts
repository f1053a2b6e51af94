// Rules match bytes, as in MediaWiki. A "byte string" has one character for each byte of UTF-8.

const NOT_ASCII = /[^\0-\x7f]/;
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

function hexDigit(code: number): number {
  if (code >= 0x30 && code <= 0x39) return code - 0x30;
  const lower = code | 0x20;
  return lower >= 0x61 && lower <= 0x66 ? lower - 0x57 : NaN;
}

/** Turns each `%XX` into its byte, but for the bytes in `keep`. A stray `%` stays. */
export function decodePercents(bytes: string, keep = ""): string {
  let decoded = "";
  let from = 0;
  for (let at = bytes.indexOf("%"); at >= 0; at = bytes.indexOf("%", at + 1)) {
    const code = hexDigit(bytes.charCodeAt(at + 1)) * 16 + hexDigit(bytes.charCodeAt(at + 2));
    if (Number.isNaN(code)) continue;
    const byte = String.fromCharCode(code);
    if (code < 0x80 && keep.includes(byte)) continue;
    decoded += at === from ? byte : bytes.slice(from, at) + byte;
    from = at + 3;
  }
  return decoded + bytes.slice(from);
}

export function toByteString(text: string): string {
  return NOT_ASCII.test(text) ? decodePercents(encodeURI(text.toWellFormed())) : text;
}

export function decodeBytes(bytes: Uint8Array): string {
  return decoder.decode(bytes);
}

export function fromByteString(text: string): string {
  if (!NOT_ASCII.test(text)) return text;
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return decodeBytes(bytes);
}

/** `toLowerCase` would also change the bytes that look like Latin-1 capitals. */
export function lowerCaseBytes(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  return text.replace(/[A-Z]+/g, (capitals) => capitals.toLowerCase());
}
