/** `npm run build`: the site, and the compiled JavaScript that package.json exports. */
import { rmSync } from "node:fs";
import { inPackage } from "../src/integration/package-root.ts";
import { ensureBuilt } from "./build.ts";
import { runStep } from "./run-step.ts";

export async function buildPackage(): Promise<void> {
  await ensureBuilt();
  rmSync(inPackage(".build/lib"), { recursive: true, force: true });
  if (!runStep("node_modules/typescript/bin/tsc", ["--project", "tsconfig.lib.json"]))
    throw new Error("The library did not compile.");
}

if (import.meta.main) await buildPackage();
