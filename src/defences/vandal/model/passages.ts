import type { ChangedLines } from "../edit.ts";
import { wordsOf, type ParsedEdit } from "./parse-edit.ts";
import { WORD_CLASSES } from "./text-features.ts";

const SENTENCE_END = /\n|(?<=[.!?]) (?![a-z])/;
const { crude, profane, insulting, chatty, stretched } = WORD_CLASSES;

function deservesALook(sentence: string, words: string[], mayBeLabel: boolean): boolean {
  if (sentence.includes("//")) return true;
  if (mayBeLabel && wordsOf(sentence).length <= 2) return false;
  return words.some((word) =>
    [crude, profane, insulting, chatty, stretched].some((is) => is(word)),
  );
}

/**
 * The doubtful sentences of a longer edit, each as an edit of its own with no summary, so that
 * neither good text around it nor a good excuse can hide one.
 */
export function passagesOf({ edit, linkable, oldSize }: ParsedEdit): ChangedLines[] {
  const sentences = new Set(linkable.split(SENTENCE_END).filter((part) => part.trim() !== ""));
  if (sentences.size < 2 && edit.summary === "") return [];
  const known = new Set(wordsOf(edit.removed));
  const { anonymous, vouchedHosts, fenced } = edit;
  // On a new page or from an account, a word or two is usually a greeting, a heading or sample data.
  const mayBeLabel = !anonymous || oldSize === 0;
  const context = { anonymous, vouchedHosts, fenced, removed: "", summary: "", oldSize };
  return [...sentences].flatMap((sentence) => {
    const words = wordsOf(sentence);
    const unknown = words.filter((word) => !known.has(word));
    const isNew = unknown.length >= words.length / 2;
    return isNew && deservesALook(sentence, unknown, mayBeLabel)
      ? [{ ...context, added: sentence }]
      : [];
  });
}
