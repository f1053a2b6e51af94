import fc from "fast-check";
import { expect, test } from "vitest";
import { shapesOf } from "../../../src/accounts/look-alikes.ts";
import { nameSchema, publicNameSchema } from "../../../src/accounts/name.ts";
import { isPseudonym, pseudonymOf } from "../../../src/accounts/pseudonym.ts";

const collide = (a, b) => shapesOf(a).some((shape) => shapesOf(b).includes(shape));
const accepts = (name) => publicNameSchema.safeParse(name).success;

test.each([
  "Ada",
  "j.smith",
  "J. R. Hartley",
  "O’Neill",
  "李",
  "Владимир",
  "محمد",
  "प्रिया",
  "Anona",
  "r2-d2",
])("%s is a name", (name) => expect(accepts(name)).toBe(true));

test.each(["", " ", "a".repeat(41), "12345", "Ada <x>", "Ada.", "-rf", "=1+1", "a/b", "\ud800"])(
  "%j is malformed",
  (name) => expect(accepts(name)).toBe(false),
);

test.each(["A\u200bda", "\u3164", "a\u202eb"])("%j hides a character", (name) =>
  expect(accepts(name)).toBe(false),
);

test.each(["ada@example.org", "192.0.2.1", "me 192.0.2.1", "2001:db8::1", "pills.com"])(
  "%s looks like an address",
  (name) => expect(accepts(name)).toBe(false),
);

test.each(["Owner", "0wner", "ADMIN", "Аdmin", "Anonymous 7", "anon_x", "Аnon-a-b-123abc"])(
  "%s poses as someone else",
  (name) => expect(accepts(name)).toBe(false),
);

test("an admin may take a staff title, but not the owner's name", () => {
  expect(nameSchema.safeParse("Admin").success).toBe(true);
  expect(nameSchema.safeParse("owner").success).toBe(false);
});

test.each([
  ["Alice", "aLICE"],
  ["Alice", "Аlicе"],
  ["Alice", "AIice"],
  ["Alice", "A1ice"],
  ["Alice", "Ａｌｉｃｅ"],
  ["bob", "Вob"],
  ["Bob", "B0b"],
  ["Tom", "ΤΟΜ"],
  ["Marnie", "Mamie"],
  ["José", "Jose"],
  ["Strauß", "STRAUSS"],
  ["Ada Byron", "ada_byron"],
  ["Ada Byron", "AdaByron"],
])("%s collides with %s", (a, b) => expect(collide(a, b)).toBe(true));

test.each([
  ["Alice", "Alicia"],
  ["Ada1", "Ada2"],
  ["राम", "रमा"],
  ["李明", "李朋"],
])("%s does not collide with %s", (a, b) => expect(collide(a, b)).toBe(false));

test("an accepted name is stable, and is nothing that git would trim or misread", () => {
  const names = fc.string({
    unit: fc.constantFrom(...Array.from("aZé9 ._'-<>\n,;\"\\ß李")),
    maxLength: 5,
  });
  fc.assert(
    fc.property(names, (typed) => {
      const { data: name } = publicNameSchema.safeParse(typed);
      if (name === undefined) return;
      expect(publicNameSchema.parse(name)).toBe(name);
      expect(name).not.toMatch(/[<>\n]|^[ .,:;"'\\]|[ .,:;"'\\]$/);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test("a pseudonym follows the IPv4 address or IPv6 /64, and the secret", async () => {
  const of = (address, secret = "one") => pseudonymOf(secret, address);
  expect(await of("192.0.2.1")).toBe(await of("::ffff:192.0.2.1"));
  expect(await of("2001:db8::1")).toBe(await of("2001:DB8:0:0:ffff::2"));
  expect(await of("2001:db8::1")).not.toBe(await of("2001:db8:0:1::1"));
  expect(await of("192.0.2.1")).not.toBe(await of("192.0.2.2"));
  expect(await of("192.0.2.1")).not.toBe(await of("192.0.2.1", "two"));
});

test("no pseudonym can be taken as a name, even respelt", async () => {
  for (let host = 0; host < 200; host++) {
    const pseudonym = await pseudonymOf("secret", `10.0.0.${host}`);
    expect(isPseudonym(pseudonym)).toBe(true);
    const spellings = [pseudonym, pseudonym.replaceAll("-", ""), pseudonym.replaceAll("o", "о")];
    expect(spellings.filter(accepts)).toEqual([]);
  }
});

test("a huge run of accents is refused for its length", () => {
  const { error } = nameSchema.safeParse(`a${"\u0301\u0316".repeat(200_000)}`);
  expect(error.issues[0].message).toBe("Use 40 characters at most.");
});
