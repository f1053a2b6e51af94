import { OWN_FOLDER } from "../../core/paths.ts";
import type { Visit } from "../../accounts/visit.ts";
import { generatorOf } from "../../settings/generator.ts";

/** Where a settings file, list or upload goes that does not exist yet. One that does stays put. */
export function newOwnPath(
  { backend, settings }: Pick<Visit, "backend" | "settings">,
  path: string,
): string {
  return generatorOf(backend, settings) === "none" ? path : OWN_FOLDER + path;
}
