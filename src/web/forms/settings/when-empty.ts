import { compilePolicy } from "../../../defences/gate/policy.ts";
import type { Settings } from "../../../settings/schema.ts";
import { describeDefault, type Field } from "./fields.ts";

/** The gate's preset fills these in, so the schema has no default for them. */
function fromPreset({ gate }: Settings, { name, key }: Field): number | undefined {
  const unset = { blockBelow: undefined, challengeBelow: undefined, weights: {}, rules: [] };
  const policy = compilePolicy({ gate: { ...gate, ...unset } });
  if (name === "gate.blockBelow") return policy.blockBelow;
  if (name === "gate.challengeBelow") return policy.challengeBelow;
  if (!name.startsWith("gate.weights.")) return undefined;
  return policy.rules.find((rule) => rule.name === key)?.weight ?? 0;
}

/** What is in force while a field is empty. */
export function valueWhenEmpty(settings: Settings, field: Field): string {
  if (field.kind === "rate") return "No limit";
  if (field.kind === "lines") return "None";
  return String(fromPreset(settings, field) ?? (describeDefault(field) || "None"));
}
