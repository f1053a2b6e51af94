import { fileURLToPath } from "node:url";
import type { AstroIntegration } from "astro";
import { buildWiki } from "./integration/build-wiki.ts";
import { parseOptions, type HedgerowOptions, type Options } from "./integration/options.ts";
import { editLinkPlugin, editsOwnPages } from "./integration/edit-link.ts";

export type { SecondOpinion, Opinion, ProposedEdit } from "./core/second-opinion.ts";
export type { HedgerowOptions } from "./integration/options.ts";

const NEEDS_BASE =
  'This site renders pages on demand, so the wiki needs a path of its own: hedgerow({ base: "/community" }).';

/**
 * Adds a wiki to an Astro site that deploys to Netlify. A build writes the wiki's pages, API, gate
 * and schedule under `.netlify/v1/`, and `hedgerow serve` runs the whole site on your own machine.
 *
 * @example
 * // astro.config.mjs
 * export default defineConfig({ integrations: [hedgerow({ base: "/community" })] });
 */
export default function hedgerow(given: HedgerowOptions = {}): AstroIntegration {
  let root: string;
  let rendersOnDemand: boolean;
  let options: Options;
  return {
    name: "hedgerow",
    hooks: {
      "astro:config:setup": ({ config, updateConfig }) => {
        root = fileURLToPath(config.root);
        options = parseOptions(given, root);
        if (options.editLink ?? editsOwnPages(root))
          updateConfig({ vite: { plugins: [editLinkPlugin(options.base)] } });
      },
      "astro:config:done": ({ buildOutput }) => {
        rendersOnDemand = buildOutput === "server";
        if (rendersOnDemand && !options.base) throw new Error(NEEDS_BASE);
      },
      "astro:server:start": ({ logger }) =>
        logger.info('"astro dev" leaves the wiki out. "npx hedgerow serve" runs it with the site.'),
      "astro:build:done": async ({ dir, logger }) => {
        await buildWiki({ root, rendersOnDemand, staticFiles: fileURLToPath(dir) }, options);
        logger.info(`Built the wiki at ${options.base}/`);
      },
    },
  };
}
