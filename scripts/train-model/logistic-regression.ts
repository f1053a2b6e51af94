import {
  sigmoid,
  type Features,
  type LinearModel,
} from "../../src/defences/vandal/model/linear-model.ts";
import { minimize } from "./minimize.ts";

export interface Sample {
  features: Features;
  bad: boolean;
  /** How many observations it stands for. */
  weight: number;
  /** How much more an error on it costs. Unlike weight, it does not make a rare token common. */
  cost?: number;
  /**
   * Samples of one stratum share an intercept, which is thrown away afterwards. It soaks up the
   * rate of bad edits in their data set, so no feature gains by telling the sets apart.
   */
  stratum?: string;
}

export interface FitOptions {
  /** The strength of the L2 penalty. */
  penalty: number;
  /** Tokens in fewer samples, by weight, are ignored. */
  leastWeight: number;
  /** Only this many tokens, the weightiest, are kept. */
  mostTokens: number;
}

/** A token's hash, a signal's name, or an intercept. */
type Column = number | string;

const BIAS = "=";
// Scaling a column up weakens the penalty on it.
const INTERCEPT_SCALE = 3;

function eachCell(
  { features, stratum }: Sample,
  visit: (column: Column, value: number) => void,
): void {
  visit(BIAS, INTERCEPT_SCALE);
  if (stratum) visit(BIAS + stratum, INTERCEPT_SCALE);
  for (const [name, value] of Object.entries(features.signals)) visit(name, value);
  for (const { hashes, value } of features.groups) for (const hash of hashes) visit(hash, value);
}

function commonColumns(samples: Sample[], leastWeight: number): Column[] {
  const seen = new Map<Column, number>();
  for (const sample of samples) {
    eachCell(sample, (column) => seen.set(column, (seen.get(column) ?? 0) + sample.weight));
  }
  return [...seen].filter(([, weight]) => weight >= leastWeight).map(([column]) => column);
}

function solve(samples: Sample[], columns: Column[], penalty: number): Map<Column, number> {
  const places = new Map(columns.map((column, place) => [column, place]));
  const rows = samples.map((sample) => {
    const at: number[] = [];
    const values: number[] = [];
    eachCell(sample, (column, value) => {
      const place = places.get(column);
      if (value === 0 || place === undefined) return;
      at.push(place);
      values.push(value);
    });
    const weight = sample.weight * (sample.cost ?? 1);
    return { at: new Int32Array(at), values: new Float32Array(values), bad: sample.bad, weight };
  });
  const weights = minimize((point, gradient) => {
    let loss = 0;
    for (let place = 0; place < point.length; place++) {
      loss += (penalty / 2) * point[place]! ** 2;
      gradient[place] = penalty * point[place]!;
    }
    for (const { at, values, bad, weight } of rows) {
      let odds = 0;
      for (let cell = 0; cell < at.length; cell++) odds += point[at[cell]!]! * values[cell]!;
      loss -= weight * Math.log(sigmoid(bad ? odds : -odds));
      const error = weight * (sigmoid(odds) - Number(bad));
      for (let cell = 0; cell < at.length; cell++) gradient[at[cell]!]! += error * values[cell]!;
    }
    return loss;
  }, columns.length);
  return new Map(columns.map((column, place) => [column, weights[place]!]));
}

export function fit(samples: Sample[], options: FitOptions): LinearModel {
  const weights = solve(samples, commonColumns(samples, options.leastWeight), options.penalty);
  const signals: LinearModel["signals"] = {};
  const tokens: [number, number][] = [];
  for (const [column, weight] of weights) {
    if (typeof column === "number") tokens.push([column, weight]);
    else if (!column.startsWith(BIAS)) signals[column] = weight;
  }
  tokens.sort(([, a], [, b]) => Math.abs(b) - Math.abs(a));
  const bias = INTERCEPT_SCALE * weights.get(BIAS)!;
  return { bias, signals, tokens: new Map(tokens.slice(0, options.mostTokens)) };
}
