import { isMash } from "./keyboard-mash.ts";
import { wordsOf } from "./parse-edit.ts";

const TINY_PAGE_CHARACTERS = 80;
const TRIAL = /^(?:test(?:ing|e|s)?|prueba|prova|тест|测试|測試|テスト|테스트)\d*$/;
// GitHub shows this address beside every wiki, and visitors paste it into a new page.
const CLONE_ADDRESS = /^\W*https:\/\/\S+\.wiki\.git\W*$/;

/** Typed to see what happens: one key again and again, or small letters that cannot be said. */
function isNoise(word: string, typed: string): boolean {
  if (isMash(word) || /^(.{1,3})\1{2,}$/u.test(word) || /^\d{3}$|^\d{5,}$/.test(word)) return true;
  if (/^[asdf]{4,}$/.test(word) && /asd|sdf|dsa/.test(word)) return true;
  // In capitals it may be an abbreviation.
  return (
    typed.includes(word) && /^(?:[b-df-hj-np-tv-xz]{3,}|[бвгджзклмнпрстфхцчшщ]{3,})$/.test(word)
  );
}

/** Whether the whole text of a new page is junk. Being short is not enough: people write stubs. */
export function isJunkPage(text: string): boolean {
  if (text.length > TINY_PAGE_CHARACTERS) return false;
  if (CLONE_ADDRESS.test(text)) return true;
  // As a heading, "Test" may be what the page is about.
  const isHeading = text.startsWith("# ");
  return wordsOf(text).every((word) => (!isHeading && TRIAL.test(word)) || isNoise(word, text));
}
