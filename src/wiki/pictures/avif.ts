/** AVIF and HEIC. Their orientation is a property of the picture, apart from Exif. */

/** The contents of the boxes of one type that stand side by side in `bytes`. */
function boxes(bytes: Buffer | undefined, type: string): Buffer[] {
  const found: Buffer[] = [];
  for (let at = 0, size; bytes && at + 8 <= bytes.length; at += size) {
    size = bytes.readUInt32BE(at) || bytes.length - at;
    const header = size === 1 ? 16 : 8;
    if (size === 1) size = Number(bytes.readBigUInt64BE(at + 8));
    if (size < header) break;
    if (bytes.toString("latin1", at + 4, at + 8) === type)
      found.push(bytes.subarray(at + header, at + size));
  }
  return found;
}

/** The ids of the items that hold Exif, or XMP, whose type is `mime`. */
function metadataItems(meta: Buffer | undefined): Set<number> {
  const [list] = boxes(meta, "iinf");
  const ids = boxes(list?.subarray(list[0] === 0 ? 6 : 8), "infe").flatMap((entry) => {
    const idBytes = entry[0] === 2 ? 2 : 4;
    const type = entry.toString("latin1", 6 + idBytes, 10 + idBytes);
    return type === "Exif" || type === "mime" ? [entry.readUIntBE(4, idBytes)] : [];
  });
  return new Set(ids);
}

/** Where the items' bytes are, by the `iloc` box of ISO 14496-12. */
function* extentsOf(file: Buffer, meta: Buffer | undefined, ids: Set<number>): Generator<Buffer> {
  const [places] = boxes(meta, "iloc");
  const [inline] = boxes(meta, "idat");
  if (!places) return;
  let at = 0;
  const read = (bytes: number): number => {
    let value = 0;
    for (const end = at + bytes; at < end; at++) value = value * 256 + places.readUInt8(at);
    return value;
  };
  const version = read(4) >>> 24;
  const [sizes, more] = [read(1), read(1)];
  const idBytes = version < 2 ? 2 : 4;
  for (let items = read(idBytes); items > 0; items--) {
    const id = read(idBytes);
    const source = version > 0 && read(2) % 16 === 1 ? inline : file;
    read(2);
    const base = read(more >> 4);
    // With no field for a length, an extent takes no room in the box and names no metadata.
    for (let extents = read(2); extents > 0 && sizes % 16 > 0; extents--) {
      read(version > 0 ? more % 16 : 0);
      const [start, length] = [base + read(sizes >> 4), read(sizes % 16)];
      if (source && ids.has(id)) yield source.subarray(start, length ? start + length : undefined);
    }
  }
}

/** A block with no entries, after the offset that an Exif item starts with. */
const EMPTY_EXIF = Buffer.from("000000004d4d002a00000008000000000000", "hex");

/** The metadata is overwritten where it stands, since the file is full of offsets. */
export function cleanAvif(original: Buffer): Buffer[] {
  const file = Buffer.from(original);
  const meta = boxes(original, "meta")[0]?.subarray(4);
  // Only a damaged file has items that overlap, and they could be made to cost any time.
  let left = file.length;
  for (const extent of extentsOf(original, meta, metadataItems(meta))) {
    if ((left -= extent.length) < 0) throw new RangeError("The items overlap.");
    const start = extent.byteOffset - original.byteOffset;
    const copy = file.subarray(start, start + extent.length);
    if (copy[0] === 0) EMPTY_EXIF.copy(copy.fill(0));
    else copy.fill(" ");
  }
  return [file];
}
