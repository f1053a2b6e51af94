import { parseArgs } from "node:util";
import { backendOver, openServices } from "../upkeep/open-backend.ts";
import type { Check } from "../upkeep/checks/check.ts";
import { diagnose } from "../upkeep/diagnosis.ts";
import { EnvironmentError, type Variables } from "../storage/environment.ts";
import { nameOf, openTarget } from "./wiki-target.ts";

async function checksFor(variables: Variables): Promise<Check[]> {
  const pending: Promise<unknown>[] = [];
  try {
    const platform = { waitUntil: (work: Promise<unknown>) => void pending.push(work) };
    return await diagnose(backendOver(openServices(variables), platform), { onHost: false });
  } catch (error) {
    if (!(error instanceof EnvironmentError)) throw error;
    return error.message
      .split("\n")
      .map((detail) => ({ name: "Variables", state: "failed", detail }));
  } finally {
    // Not Promise.all: this work can start more, which must also end before the services close.
    for (const work of pending) await work;
  }
}

/** Exits 1 if any check fails. A warning is not a failure. */
export async function run(args: string[]): Promise<number> {
  const { values } = parseArgs({ args, options: { data: { type: "string" } } });
  await using target = await openTarget(values.data);
  console.log(`Checking ${nameOf(target)}.`);
  const checks = await checksFor(target.variables);
  for (const { name, state, detail, mend } of checks) {
    console.log(`${state.padEnd(8)}${name}: ${detail}`);
    if (mend) console.log(`${"".padEnd(8)}${mend}`);
  }
  return checks.some(({ state }) => state === "failed") ? 1 : 0;
}
