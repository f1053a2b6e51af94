import type { VandalSettings } from "../settings/sections/vandal.ts";
import { editOf, type Edit, type PageChange } from "./edit.ts";
import { judge, type Judgement, type Model } from "./model/judge.ts";
import { unpackModel } from "./model/linear-model.ts";
import weights from "./model/weights.json" with { type: "json" };

export interface Assessment extends Judgement {
  /** The decision for an untrusted editor. The caller applies `mode`. */
  hold: boolean;
}

// Unpacked on first use: most starts of a function only serve articles.
let model: Model | undefined;

export function assessLines(settings: VandalSettings, edit: Edit): Assessment {
  model ??= {
    text: unpackModel(weights.text),
    links: unpackModel(weights.links),
    domains: unpackModel(weights.domains),
    register: unpackModel(weights.register),
  };
  const { probability, reasons } = judge(model, edit);
  return { probability, reasons, hold: probability > settings.holdThreshold };
}

export function assessEdit(settings: VandalSettings, change: PageChange): Assessment {
  return assessLines(settings, editOf(change));
}
