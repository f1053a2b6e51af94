import fc from "fast-check";

const pick = (text) => fc.constantFrom(...text.trim().split(/\s+/));
const joined = (part, options, glue = "") =>
  fc.array(part, options).map((parts) => parts.join(glue));
const template = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
    .map((pieces) => pieces.join(""));

const word = pick(
  String.raw`a b a b A B ab ba 1 - \. / aab abab\.ba b\.test \.test/ spam-ab\.test é`,
);
const escape = pick(String.raw`
  . . \d \D \w \W \s \S \h \H \v \V \N \R \X \C \x61 \x{42} \141 \o{142} \0 \cA \e \xc3 \- \/ \\/ \_
  \pL \p{Lu} \P{Ll} \p{^N} \p{Latin} \p{Xan} \Qa.b\E \Q\E \Qa/\E \E`);
const anchor = pick(String.raw`\b \b \B ^ $ \A \z \Z \G \K [[:<:]] [[:>:]] (*F)`);
const option = pick("(?i) (?-i) (?x) (?s) (?U) (?^) (?n) (?-m) (?J) (?xx)");
const reference = pick(String.raw`
  \k<n> (?P=n) \k{m} \g{-1} \g-2 \g{n} (?&n) (?P>m) \g<n> (?-1) (?+1) (?(<n>)a|b) (?(m)b) (?(-1)a|b)`);
const member = pick(String.raw`
  a b A a-b A-Z 0-9 . - / ] ^ [ \d \W \b \] \x61 \Qa-\E \E é [:alpha:] [:^digit:] [:upper:] [:punct:] \p{Lu}`);
const characterClass = template(
  pick("[ [ [^"),
  joined(member, { minLength: 1, maxLength: 3 }),
  "]",
);
const quantifier = template(
  pick("* + ? {2} {0} {1,} {0,2} {1,3} {,2}"),
  fc.constantFrom("", "", "?", "+"),
);
const opening = pick(`
  ( ( (?: (?: (?> (?= (?! (?<= (?<! (?<n> (?P<m> (?'n' (?| (?i: (?-i: (?x: (*atomic: (*pla: (*nlb:
  (?(?=a) (?(?<!b) (?(DEFINE)`);

const weighted = (...entries) =>
  fc.oneof(...entries.map(([weight, arbitrary]) => ({ weight, arbitrary })));

function alternatives(depth) {
  const group = depth > 0 ? [[6, template(opening, alternatives(depth - 1), ")")]] : [];
  const atom = weighted([10, word], [3, escape], [3, characterClass], [1, reference], ...group);
  const item = weighted([8, atom], [5, template(atom, quantifier)], [2, anchor], [1, option]);
  return joined(joined(item, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 2 }, "|");
}

/** Mostly valid PCRE over a small alphabet, so that rules and links often meet. */
export const rules = alternatives(2);

/** Pieces of PCRE's syntax in no order. */
export const scrambledRules = joined(
  weighted(
    [
      4,
      pick(String.raw`( ) ) [ ] | { } , 2 : < > = ! ? * + - ^ ' \ \Q \c \x \p \k \g \o \N a b n P`),
    ],
    [1, fc.constant(" ")],
    ...[word, escape, anchor, option, member, quantifier, opening].map((part) => [1, part]),
  ),
  { minLength: 1, maxLength: 7 },
);

const linkText = (maxLength) =>
  joined(pick("a b a b A B ab ba aab 1 - . . _ abab.ba b.test .test/ spam-ab.test / // é ? @"), {
    maxLength,
  });

export const links = template(pick("http:// https:// HTTP:// // ftp:///"), linkText(8));
