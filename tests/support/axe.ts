import { AxeBuilder } from "@axe-core/playwright";

/** What axe finds wrong with the page, a line for each rule. */
export async function violationsOn(page): Promise<string[]> {
  // With no frames to look into, axe needs no second page to gather its results in.
  const axe = new AxeBuilder({ page }).setLegacyMode();
  // Describing every element that passes would take longer than the checks.
  const { violations } = await axe.options({ resultTypes: ["violations"] }).analyze();
  return violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(" ")}`);
}
