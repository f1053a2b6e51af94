import fc from "fast-check";
import sharp from "sharp";
import { expect, test } from "vitest";
import { withoutMetadata } from "../../../src/wiki/pictures/metadata.ts";
import { photo, SECRET } from "../../support/photo.ts";

const clean = (bytes) => Buffer.from(withoutMetadata(bytes));
const shown = (bytes) => sharp(bytes).autoOrient().raw().toBuffer({ resolveWithObject: true });

test.each(["jpeg", "png", "webp", "avif"])(
  "%s loses its metadata and looks the same",
  async (format) => {
    const original = await photo(format);
    expect(original.includes(SECRET)).toBe(true);
    const cleaned = clean(original);
    expect(cleaned.includes(SECRET)).toBe(false);
    expect(String((await sharp(cleaned).metadata()).xmp)).not.toContain(SECRET);
    expect(await shown(cleaned)).toEqual(await shown(original));
    expect((await shown(cleaned)).info).toMatchObject({ width: 8, height: 16 });
    expect(clean(cleaned)).toEqual(cleaned);
  },
);

test("a second picture after a JPEG's end goes, and so does a GIF's comment", async () => {
  const jpeg = await photo("jpeg");
  expect(clean(Buffer.concat([jpeg, jpeg]))).toEqual(clean(jpeg));
  const gif = await photo("gif");
  const comment = Buffer.from(
    `\x21\xfe${String.fromCharCode(SECRET.length)}${SECRET}\0;`,
    "latin1",
  );
  expect(clean(Buffer.concat([gif.subarray(0, -1), comment]))).toEqual(gif);
});

test("a damaged picture never throws or grows much", async () => {
  const photos = await Promise.all(["jpeg", "png", "webp", "avif", "gif"].map((one) => photo(one)));
  const changes = fc.array(fc.tuple(fc.nat(600), fc.constantFrom(0, 1, 0x7f, 0xff)));
  fc.assert(
    fc.property(fc.constantFrom(...photos), changes, fc.nat(2000), (whole, bytes, length) => {
      const damaged = Buffer.from(whole.subarray(0, length));
      for (const [at, value] of bytes) damaged[at] = value;
      expect(withoutMetadata(damaged)?.length ?? 0).toBeLessThanOrEqual(damaged.length + 26);
    }),
    { seed: 18, numRuns: 2000 },
  );
});
