/** Seven digits or more, which a phone would offer to call. */
const PHONE_NUMBER = /\p{N}(?:[ (),-]*\p{N}){6,}/gu;

/**
 * Leaves words only. Every chat service has its own markup for mentions and links, and makes links
 * of bare domains too, so all punctuation goes except a few marks that none of them reads.
 */
export function inertText(text: string, most: number): string {
  const words = text
    .slice(0, 10 * most)
    .normalize("NFKC")
    .replace(/[^\p{L}\p{M}\p{N},'()-]+/gu, " ")
    .replace(PHONE_NUMBER, "(a number)")
    .trim();
  const characters = Array.from(words);
  return characters.length > most ? `${characters.slice(0, most).join("")}…` : words;
}
