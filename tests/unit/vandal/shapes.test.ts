import { expect, test } from "vitest";
import { seamsOf } from "../../../src/defences/vandal/model/shapes.ts";

test.each([
  ["typing inside a word", "The garden", "The garxxden", "between a a"],
  ["typing straight after a full stop", "It rains.", "It rains.lol", "opening . a"],
  ["a number put for a number", "In 1983 it", "In 1763 it", "swap 0 0"],
  ["a new line", "", "Hello", "between none none"],
])("the seams of an edit show %s", (_name, before, after, seam) => {
  expect(seamsOf(before, after)).toContain(seam);
});

test("the same change has the same seams in another script", () => {
  expect(seamsOf("Сад открыт.", "Сад открыт. Вход")).toEqual(seamsOf("We open.", "We open. Come"));
});
