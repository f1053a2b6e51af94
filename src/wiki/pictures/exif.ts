const ORIENTATION = 0x0112;
const SHORT = 3;

export const EXIF_HEADER = Buffer.from("Exif\0\0", "latin1");

function orientationIn(tiff: Buffer): number {
  if (tiff.length < 8) return 1;
  const view = new DataView(tiff.buffer, tiff.byteOffset, tiff.length);
  const little = tiff[0] === 0x49;
  const directory = view.getUint32(4, little);
  const count = directory + 2 <= tiff.length ? view.getUint16(directory, little) : 0;
  for (let index = 0; index < count; index++) {
    const entry = directory + 2 + index * 12;
    if (entry + 12 > tiff.length) break;
    if (view.getUint16(entry, little) === ORIENTATION) return view.getUint16(entry + 8, little);
  }
  return 1;
}

/** An Exif block that says only which way up the picture is. Null if it is upright as stored. */
export function orientationOnly(exif: Buffer): Buffer | null {
  const hasHeader = exif.subarray(0, 5).equals(EXIF_HEADER.subarray(0, 5));
  const orientation = orientationIn(exif.subarray(hasHeader ? EXIF_HEADER.length : 0));
  if (orientation < 2 || orientation > 8) return null;
  const header = [0x4d4d, 42, 0, 8];
  const directory = [1, ORIENTATION, SHORT, 0, 1, orientation, 0, 0, 0];
  return Buffer.from([...header, ...directory].flatMap((word) => [word >> 8, word & 0xff]));
}
