import type { Settings } from "./schema.ts";
import type { Generator } from "./sections/site.ts";

/**
 * What builds a static site from the pages; "none" for a plain wiki. A build hook shows that
 * something does, even if the owner has not said what.
 */
export function generatorOf(
  deploy: { variable(name: string): string | undefined },
  { site }: Settings,
): Generator {
  const hasHook = Boolean(deploy.variable("HEDGEROW_BUILD_HOOK"));
  return site.generator === "none" && hasHook ? "other" : site.generator;
}
