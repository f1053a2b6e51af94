import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import type { LinearModel } from "../../src/defences/vandal/model/linear-model.ts";
import { fit, type FitOptions, type Sample } from "./logistic-regression.ts";

const digests = new WeakMap<Sample, string>();

function digestOf(sample: Sample): string {
  const { features, ...labels } = sample;
  const hash = createHash("sha1").update(JSON.stringify([labels, features.signals]));
  for (const { hashes, value } of features.groups) {
    hash.update(`${value}`).update(new Int32Array(hashes));
  }
  const digest = hash.digest("hex");
  digests.set(sample, digest);
  return digest;
}

/**
 * With `HEDGEROW_FIT_CACHE` set to a folder, the same samples and options are fitted only once.
 * Empty the folder after a change to the solver.
 */
export function cachedFit(samples: Sample[], options: FitOptions): LinearModel {
  const folder = process.env.HEDGEROW_FIT_CACHE;
  if (!folder) return fit(samples, options);
  const contents = samples.map((sample) => digests.get(sample) ?? digestOf(sample)).toSorted();
  const name = createHash("sha1")
    .update(JSON.stringify([options, contents]))
    .digest("hex");
  const file = join(folder, name);
  if (existsSync(file)) return deserialize(readFileSync(file)) as LinearModel;
  const model = fit(samples, options);
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${file}.${process.pid}`, serialize(model));
  renameSync(`${file}.${process.pid}`, file);
  return model;
}
