import { cleanAvif } from "./avif.ts";
import { cleanGif } from "./gif.ts";
import { cleanJpeg } from "./jpeg.ts";
import { cleanPng } from "./png.ts";
import { cleanWebp } from "./webp.ts";

const FORMATS: [start: RegExp, clean: (file: Buffer) => Buffer[]][] = [
  [/^\xff\xd8\xff/, cleanJpeg],
  [/^\x89PNG/, cleanPng],
  [/^GIF/, cleanGif],
  [/^RIFF[^]{4}WEBP/, cleanWebp],
  [/^[^]{4}ftyp(?:avi[fs]|hei[cx]|m[is]f1)/, cleanAvif],
];

/**
 * A picture without what a camera or an editor wrote into it: place, time, names, thumbnails. Its
 * pixels, colours and orientation are untouched, since nothing is decoded. Other files come back as
 * they are. Null for a picture so damaged that its metadata cannot be found.
 */
export function withoutMetadata(bytes: Uint8Array): Uint8Array | null {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const clean = FORMATS.find(([start]) => start.test(file.toString("latin1", 0, 12)))?.[1];
  try {
    return clean ? Buffer.concat(clean(file)) : bytes;
  } catch (error) {
    if (error instanceof RangeError) return null;
    throw error;
  }
}
