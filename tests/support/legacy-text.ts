const tables = new Map();

/** Node decodes old encodings but cannot write them, so this turns its decoder round. */
function tableOf(encoding) {
  if (tables.has(encoding)) return tables.get(encoding);
  const decoder = new TextDecoder(encoding);
  const table = new Map();
  const note = (...bytes) => {
    const character = decoder.decode(new Uint8Array(bytes));
    if (character.length === 1 && !table.has(character)) table.set(character, bytes);
  };
  for (let first = 0; first < 256; first++) note(first);
  for (let first = 0x81; first < 255; first++) {
    for (let second = 0x40; second < 255; second++) note(first, second);
  }
  tables.set(encoding, table);
  return table;
}

/** Null if the encoding lacks one of the characters. */
export function encodeAs(encoding: string, text: string) {
  const parts = Array.from(text, (character) => tableOf(encoding).get(character));
  return parts.includes(undefined) ? null : Buffer.from(parts.flat());
}
