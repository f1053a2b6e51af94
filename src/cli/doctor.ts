import { parseArgs } from "node:util";
import { backendOver, openServices } from "../upkeep/open-backend.ts";
import type { Check } from "../upkeep/checks/check.ts";
import { checkFromOutside } from "../upkeep/checks/from-outside.ts";
import { diagnose } from "../upkeep/diagnosis.ts";
import { EnvironmentError, type Variables } from "../storage/environment.ts";
import { UsageError } from "./usage-error.ts";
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

/** The front page's address, from that or from an article's. */
function parseSite(text: string): URL {
  const url = URL.parse(text);
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw new UsageError(
      "give the wiki's address with no password, as in https://wiki.example.org",
    );
  }
  const base = url.pathname.replace(/^(.*)\/wiki\/.+$/, "$1");
  return new URL(url.origin + base.replace(/\/*$/, "/"));
}

async function checkSite(site: URL): Promise<Check[]> {
  console.log(`Checking ${site.href} from outside.`);
  return checkFromOutside(site);
}

async function checkServices(data: string | undefined): Promise<Check[]> {
  await using target = await openTarget(data);
  console.log(`Checking ${nameOf(target)}.`);
  return await checksFor(target.variables);
}

/** Exits 1 if any check fails. A warning is not a failure. */
export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { data: { type: "string" } },
  });
  const [url, ...more] = positionals;
  if (more.length > 0 || (url !== undefined && values.data !== undefined)) {
    throw new UsageError("doctor takes one URL or --data, and not both");
  }
  const checks = await (url === undefined ? checkServices(values.data) : checkSite(parseSite(url)));
  for (const { name, state, detail, mend } of checks) {
    console.log(`${state.padEnd(8)}${name}: ${detail}`);
    if (mend) console.log(`${"".padEnd(8)}${mend}`);
  }
  return checks.some(({ state }) => state === "failed") ? 1 : 0;
}
