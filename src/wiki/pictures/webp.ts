import { orientationOnly } from "./exif.ts";

const METADATA = new Set(["EXIF", "XMP ", "C2PA"]);
/** An extended file announces its chunks in the flags at this offset. */
const FLAGS = 20;
const [HAS_EXIF, HAS_XMP] = [0x08, 0x04];

export function cleanWebp(file: Buffer): Buffer[] {
  const pieces: Buffer[] = [];
  let from = 0;
  let exif: Buffer | null = null;
  for (let at = 12, end; at + 8 <= file.length; at = end) {
    const size = file.readUInt32LE(at + 4);
    end = at + 8 + size + (size % 2);
    const type = file.toString("latin1", at, at + 4);
    if (!METADATA.has(type)) continue;
    pieces.push(file.subarray(from, at));
    from = end;
    if (type !== "EXIF" || exif) continue;
    exif = orientationOnly(file.subarray(at + 8, end));
    if (exif) pieces.push(Buffer.from("EXIF"), Buffer.from([exif.length, 0, 0, 0]), exif);
  }
  if (from === 0) return [file];
  const clean = Buffer.concat([...pieces, file.subarray(from)]);
  clean.writeUInt32LE(clean.length - 8, 4);
  if (clean.toString("latin1", 12, 16) === "VP8X") {
    clean[FLAGS] = (clean[FLAGS] ?? 0) & ~(exif ? HAS_XMP : HAS_XMP | HAS_EXIF);
  }
  return [clean];
}
