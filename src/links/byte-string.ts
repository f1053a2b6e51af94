// Rules match bytes, as in MediaWiki. A "byte string" has one character for each byte of UTF-8.

const NOT_ASCII = /[^\0-\x7f]/;
const CHUNK = 8192;

export function byteStringOf(bytes: Uint8Array): string {
  let text = "";
  for (let start = 0; start < bytes.length; start += CHUNK) {
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(start, start + CHUNK));
  }
  return text;
}

export function toByteString(text: string): string {
  return NOT_ASCII.test(text) ? byteStringOf(new TextEncoder().encode(text)) : text;
}

export function fromByteString(bytes: string): string {
  if (!NOT_ASCII.test(bytes)) return bytes;
  return new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
}
