import { z } from "zod";
import { shapesOf } from "./look-alikes.ts";
import { PSEUDONYM_ADJECTIVES } from "./pseudonym.ts";
import { OWNER_NAME } from "./session.ts";

const MAX_CHARACTERS = 40;
const MAX_TYPED = 254;

// No `@`, `:`, `<` or `>`, so no email or IPv6 address; and nothing that git trims from an author.
const WORDS = /^(?:[\p{L}\p{Nd}]\p{M}{0,3})+(?:(?:[ ._'-]|\. )(?:[\p{L}\p{Nd}]\p{M}{0,3})+)*$/u;
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/u;
const ADDRESS = /\d+(?:\.\d+){3}|^www\.|\.(?:com|net|org)$/i;

const RESERVED = [OWNER_NAME, "Hedgerow", "Anon"].flatMap(shapesOf);
const STAFF_TITLES = ["Admin", "Administrator", "Moderator", "Sysop"].flatMap(shapesOf);
const PSEUDONYM_STARTS = ["ymous", ...PSEUDONYM_ADJECTIVES].flatMap((word) =>
  shapesOf(`anon${word}`),
);

function looksAnonymous(name: string): boolean {
  const [firstWord = ""] = name.split(/[ ._'-]/);
  return (
    shapesOf(firstWord).includes("anon") ||
    shapesOf(name).some((shape) => PSEUDONYM_STARTS.some((start) => shape.startsWith(start)))
  );
}

function problemWith(name: string): string | null {
  if (name === "") return "Choose a name.";
  if (name.length > MAX_CHARACTERS) return `Use ${MAX_CHARACTERS} characters at most.`;
  if (name.includes("@") || ADDRESS.test(name)) {
    return "Names are public, so a name cannot look like an email or an address.";
  }
  if (!WORDS.test(name) || INVISIBLE.test(name)) {
    return "Use letters and digits, with one space, dot, hyphen, underscore or apostrophe between words.";
  }
  if (!/\p{L}/u.test(name)) return "Use at least one letter.";
  if (looksAnonymous(name)) return "That looks like the name of an anonymous editor.";
  return shapesOf(name).some((shape) => RESERVED.includes(shape)) ? "That name is reserved." : null;
}

/** The stored spelling of a typed name. Phones type a curly apostrophe and a trailing space. */
function tidyName(typed: string): string {
  // Normalising a run of accents takes quadratic time, and so long a name is refused anyway.
  if (typed.length > MAX_TYPED) return typed;
  return typed.normalize("NFKC").replaceAll("’", "'").replace(/\s+/g, " ").trim();
}

/** For an account that an admin makes. */
export const nameSchema = z
  .string("Choose a name.")
  .overwrite(tidyName)
  .superRefine((name, context) => {
    const message = problemWith(name);
    if (message) context.addIssue({ code: "custom", message, continue: false });
  });

/** For a name that a stranger picks. */
export const publicNameSchema = nameSchema.refine(
  (name) => !shapesOf(name).some((shape) => STAFF_TITLES.includes(shape)),
  "That name is reserved.",
);

/** For the name of an account that may or may not exist. */
export const givenNameSchema = z
  .string("Give a name.")
  .max(MAX_TYPED, "That is too long for a name.")
  .overwrite((name) => tidyName(name.toWellFormed()))
  .min(1, "Give a name.");
