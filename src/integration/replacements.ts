/** Options reach the wiki's code through four small files, which a build replaces in memory. */
import { readFileSync } from "node:fs";
import type { Plugin } from "esbuild";
import type { Options } from "./options.ts";
import { inPackage } from "./package-root.ts";

/** New source text, by the absolute path of the file that it stands in for. */
export type Replacements = Record<string, string>;

const quote = JSON.stringify;

/** Passes on a file's default export under a new name. */
function exportAs(name: string, file: string | undefined, query = ""): string {
  if (!file) return `export const ${name} = null;\n`;
  return `export { default as ${name} } from ${quote(file + query)};\n`;
}

export function replacementsFor(options: Options): Replacements {
  const { base, logo, styleSheet, gateRules, secondOpinion } = options;
  const customRules = inPackage("src/defences/gate/rules/custom.ts");
  const moreRules = gateRules && gateRules !== customRules && `export * from ${quote(gateRules)};`;
  return {
    [inPackage("src/core/built-base.ts")]: `export const BASE_PATH = ${quote(base)};`,
    [inPackage("src/editing/steps/built-opinion.ts")]: exportAs("secondOpinion", secondOpinion),
    [inPackage("src/web/built-look.ts")]:
      exportAs("logo", logo, "?url") + exportAs("styleSheet", styleSheet, "?url"),
    [customRules]: `${readFileSync(customRules, "utf8")}\n${moreRules || ""}`,
  };
}

export function replacingPlugin(replacements: Replacements): Plugin {
  return {
    name: "hedgerow-options",
    setup: (build) =>
      build.onLoad({ filter: /(built-\w+|custom)\.ts$/ }, ({ path }) => {
        const contents = replacements[path];
        return contents === undefined ? null : { contents, loader: "ts" };
      }),
  };
}
