import { GATE_DEFAULTS } from "../../settings/gate-defaults.ts";
import type { Settings } from "../../settings/schema.ts";
import type { GateSettings } from "../../settings/sections/gate.ts";
import { BLOCKAI_RULES, HEDGEROW_RULES } from "./rules/built-in.ts";
import * as customRules from "./rules/custom.ts";
import { ruleFromSettings } from "./rules/from-settings.ts";
import type { Rule } from "./rules/rule.ts";

export interface GateSource extends Pick<Settings, "gate" | "underAttackUntil"> {
  throttle?: Pick<Settings["throttle"], "excludedAddresses">;
}

/** The settings with their preset filled in, made once for many requests. */
export interface Policy extends Omit<GateSettings, "rules" | "weights"> {
  blockBelow: number;
  challengeBelow: number;
  rules: Rule[];
  /** The owner's rules and excluded addresses, which let a request past the gate. */
  exemptions: Rule[];
  underAttackUntil?: string;
}

const PRESETS = {
  default: { blockBelow: 0.1, challengeBelow: 0.5, rules: [...BLOCKAI_RULES, ...HEDGEROW_RULES] },
  blockai: {
    blockBelow: 1,
    challengeBelow: 0,
    rules: BLOCKAI_RULES.map((rule) => ({ ...rule, weight: 1 })),
  },
};

type PartialSettings = {
  [Key in keyof GateSettings]?: Key extends "clients" | "budgets" | "pass"
    ? Partial<GateSettings[Key]>
    : GateSettings[Key];
};

/** Fills in settings without zod, which would use up the edge's CPU allowance to load. */
export function withDefaults(gate: PartialSettings = {}): GateSettings {
  return {
    ...gate,
    mode: gate.mode ?? "enforce",
    preset: gate.preset ?? GATE_DEFAULTS.preset,
    weights: gate.weights ?? {},
    rules: gate.rules ?? [],
    clients: { ...GATE_DEFAULTS.clients, ...gate.clients },
    budgets: { ...GATE_DEFAULTS.budgets, ...gate.budgets },
    pass: { ...GATE_DEFAULTS.pass, ...gate.pass },
  };
}

export function compilePolicy({ gate, throttle, underAttackUntil }: GateSource): Policy {
  const preset = PRESETS[gate.preset];
  const weights: Record<string, number | undefined> = gate.weights;
  const owned = (effect: string): Rule[] =>
    gate.rules.filter((rule) => rule.effect === effect).map(ruleFromSettings);
  return {
    ...gate,
    underAttackUntil,
    blockBelow: gate.blockBelow ?? preset.blockBelow,
    challengeBelow: gate.challengeBelow ?? preset.challengeBelow,
    rules: [
      ...preset.rules.map((rule) => ({ ...rule, weight: weights[rule.name] ?? rule.weight })),
      ...Object.values<Rule>(customRules),
      ...owned("weigh"),
    ],
    exemptions: [
      ...owned("allow"),
      ...(throttle?.excludedAddresses ?? []).map((range) =>
        ruleFromSettings({ name: "Excluded address", range, effect: "allow", weight: 1 }),
      ),
    ],
  };
}
