import type { Reader } from "./reader.ts";
import { PatternError, type Reference } from "./tree.ts";

export function groupName(text: string): string {
  if (/^[A-Za-z_]\w{0,31}$/.test(text)) return text;
  throw new PatternError("A group's name is 1 to 32 letters, digits or _, with no digit first.");
}

/** A name, a number, or a signed number that counts from the last group opened. */
export function groupReference(reader: Reader, text: string): Reference {
  if (!/^[+-]?\d+$/.test(text)) return groupName(text);
  const number = Number(text);
  const group = /^\d/.test(text) ? number : reader.lastGroup + number + Number(number < 0);
  if (number === 0 || group < 1) throw new PatternError(`There is no group ${text} to refer to.`);
  return group;
}
