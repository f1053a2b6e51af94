// Digits of any script, with whatever spammers put between them to slip past a filter.
const DIGIT_RUN =
  /(?<![\p{sc=Latin}\p{Nd}/=#.:_-])\+?\p{Nd}(?:[^\p{L}\p{Nd}\n,:/|;"]{0,3}\p{Nd}){9,12}(?![\p{sc=Latin}\p{Nd}])/gu;
const DATE_OR_ADDRESS =
  /(?:19|20)\d\d[-. ]?[01]\d[-. ]?[0-3]\d|\d\d?[-.]\d\d?[-.](?:19|20)\d\d|^(?!1(?:\.\d{3}){3}\d$)(?:\d{1,3}\.){3}\d|^97[89]|^(?:(?:19|20)\d\d\D+){2}|^\d+\.\d+$|^1\d{12}$/;
const LIST_OF_NUMBERS = /^(?:\d{1,2}\D+){5}|(\d)\1{6}|234567/;

/** The digits of each telephone number in a text, repeats included. */
export function phoneNumbersIn(text: string): string[] {
  return (text.match(DIGIT_RUN) ?? [])
    .filter((run) => !DATE_OR_ADDRESS.test(run) && !LIST_OF_NUMBERS.test(run))
    .map((run) => run.replace(/\P{Nd}/gu, "").slice(-10));
}
