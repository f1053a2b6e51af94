import { randomBytes } from "node:crypto";
import sharp from "sharp";

export const SECRET = "Hidden Cottage";

/** Noise, as a phone held upright stores it: lying on its side, with a place in Exif and XMP. */
export function photo(format, { width = 16, height = 8 } = {}) {
  return sharp(randomBytes(width * height * 3), { raw: { width, height, channels: 3 } })
    .withMetadata({ orientation: 6 })
    .withExifMerge({ IFD0: { Artist: SECRET }, IFD3: { GPSMapDatum: SECRET, GPSLatitudeRef: "N" } })
    .withXmp(`<x:xmpmeta xmlns:x="adobe:ns:meta/">${SECRET}</x:xmpmeta>`)
    .toFormat(format, format === "jpeg" ? { quality: 95 } : {})
    .toBuffer();
}
