import { EXIF_HEADER, orientationOnly } from "./exif.ts";

const [END, APP0, APP1, APP15, COMMENT] = [0xd9, 0xe0, 0xe1, 0xef, 0xfe];
/** The application segments that decide how the picture looks. */
const NEEDED = /^(?:JFIF\0|ICC_PROFILE\0|Adobe)/;

/** Padding, an escaped 0xff in the picture's data, or a marker with no length after it. */
function standsAlone(marker: number): boolean {
  return marker <= 1 || marker === 0xff || (marker >= 0xd0 && marker <= 0xd8);
}

function exifSegment(exif: Buffer): Buffer[] {
  const kept = orientationOnly(exif);
  if (!kept) return [];
  return [Buffer.from([0xff, APP1, 0, 2 + EXIF_HEADER.length + kept.length]), EXIF_HEADER, kept];
}

/** Also cuts off what follows the picture, where phones put a second picture or a video. */
export function cleanJpeg(file: Buffer): Buffer[] {
  const pieces: Buffer[] = [];
  let from = 0;
  for (let at = file.indexOf(0xff); at >= 0; at = file.indexOf(0xff, at)) {
    const marker = file[at + 1] ?? 0;
    if (marker === END) return [...pieces, file.subarray(from, at + 2)];
    if (standsAlone(marker) || at + 4 > file.length) {
      at++;
      continue;
    }
    const end = at + 2 + Math.max(file.readUInt16BE(at + 2), 2);
    const name = file.toString("latin1", at + 4, Math.min(at + 16, end));
    if (marker === COMMENT || (marker >= APP0 && marker <= APP15 && !NEEDED.test(name))) {
      if (at > from) pieces.push(file.subarray(from, at));
      if (name.startsWith("Exif\0")) pieces.push(...exifSegment(file.subarray(at + 4, end)));
      from = end;
    }
    at = end;
  }
  return [...pieces, file.subarray(from)];
}
