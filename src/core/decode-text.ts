function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // With no mark, mostly-ASCII UTF-16 shows as a zero in every other byte.
  const sample = bytes.subarray(0, 512);
  const zeros = (parity: number): number =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zeros(1) > sample.length / 4) return "utf-16le";
  return zeros(0) > sample.length / 4 ? "utf-16be" : null;
}

const utf8 = new TextDecoder("utf-8", { fatal: true });

function asUtf8(bytes: Uint8Array): string | null {
  try {
    return utf8.decode(bytes);
  } catch {
    return null;
  }
}

/** Line by line, so that one line pasted from an old editor does not garble the UTF-8 around it. */
function decodeMixed(bytes: Uint8Array): string {
  const legacy = new TextDecoder("windows-1252");
  let text = "";
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = bytes.indexOf(0x0a, start) + 1 || bytes.length;
    const line = bytes.subarray(start, end);
    text += asUtf8(line) ?? legacy.decode(line);
  }
  return text;
}

/** Reads a user's file as UTF-8, UTF-16 or else Windows-1252. Drops a byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  const order = utf16Order(bytes);
  return order ? new TextDecoder(order).decode(bytes) : (asUtf8(bytes) ?? decodeMixed(bytes));
}

export function unixNewlines(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}
