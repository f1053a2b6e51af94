import unhomoglyph from "unhomoglyph";

function plain(text: string): string {
  return unhomoglyph(text.normalize("NFKD"))
    .normalize("NFKD")
    .replace(/[\u0300-\u036f\s._'-]/g, "");
}

function shape(text: string): string {
  // `I` passes for `l` and is also the capital of `i`, so all three are one letter here.
  return plain(plain(text).toLowerCase()).replaceAll("i", "l");
}

/**
 * What a name looks like, by Unicode's table of confusable letters, without accents or separators.
 * Each case gets a shape, because Cyrillic `В` passes for `B` but `в` does not pass for `b`.
 */
export function shapesOf(name: string): string[] {
  return [...new Set([name, name.toLowerCase(), name.toUpperCase()].map(shape))];
}
