import { commonEnds } from "../edit.ts";

const LONGEST_SPELLED_OUT = 4;

/** `Hello!!` becomes `Aa!!`: the look of a token in any script. */
export function shapeOf(token: string): string {
  return token
    .slice(0, 40)
    .replace(/[\p{Ll}\p{Lo}\p{M}]+/gu, "a")
    .replace(/\p{Lu}{2,}/gu, "AA")
    .replace(/\p{Lu}/gu, "A")
    .replace(/\d{5,}/g, "00000")
    .replace(/\d/g, "0")
    .replace(/([^0])\1{2,}/g, "$1$1$1");
}

function roughShape(text: string): string {
  const shape = shapeOf(text).replace(/(.)\1+/g, "$1");
  return shape.length > LONGEST_SPELLED_OUT ? "long" : shape || "none";
}

/**
 * How the changed characters join the text around them. Words alone do not show whether something
 * was typed into the middle of a word or after a full stop, or a number put for a number.
 */
export function seamsOf(before: string, after: string): string[] {
  const [head, tail] = commonEnds(before, after);
  const [left, right] = [after.slice(0, head), after.slice(after.length - tail)];
  const put = after.slice(head, after.length - tail);
  const cut = before.slice(head, before.length - tail);
  const seams = {
    opening: [left.slice(-1), put.slice(0, 1)],
    closing: [put.slice(-1), right.slice(0, 1)],
    between: [left.slice(-1), right.slice(0, 1)],
    follows: [left.slice(-2)],
    put: [put],
    cut: [cut],
    swap: [put, cut],
    ending: [put.slice(-1), cut.slice(-1)],
  };
  return Object.entries(seams).map(([name, parts]) => [name, ...parts.map(roughShape)].join(" "));
}

// Greek is left out at a word's ends, where it is a unit or a symbol, as in "μmol".
const LOOK_ALIKE =
  /[a-z][\p{sc=Cyrillic}\p{sc=Armenian}\p{sc=Cherokee}]|[\p{sc=Cyrillic}\p{sc=Armenian}\p{sc=Cherokee}][a-z]|[a-z]\p{sc=Greek}[a-z]/u;

/** Lower-case words in which letters of another script stand in for Latin ones, or the reverse. */
export function mixedScriptWords(words: string[]): string[] {
  return [...new Set(words.filter((word) => word.length >= 3 && LOOK_ALIKE.test(word)))];
}
