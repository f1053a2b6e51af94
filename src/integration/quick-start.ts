/** What the build does so that a new function instance has less to load. */
import { readFile } from "node:fs/promises";
import type { BuildOptions, Plugin } from "esbuild";
import { inPackage } from "./package-root.ts";

/** Names are kept, for stack traces. All-ASCII source takes V8 half the memory, and less time. */
export const COMPACT = {
  minifyWhitespace: true,
  minifySyntax: true,
  legalComments: "eof",
  lineLimit: 500,
} satisfies BuildOptions;

/** These clients take no `fetch` as an option, so `line` is put before their source. */
export const LIGHT_FETCH = {
  files: String.raw`node_modules[\\/]@(upstash[\\/]redis|netlify[\\/]cache)[\\/].*\.m?js$`,
  line: `import { lightFetch as fetch } from ${JSON.stringify(inPackage("src/storage/light-fetch.ts"))};`,
};

export const quickStartPlugin: Plugin = {
  name: "hedgerow-quick-start",
  setup(bundler) {
    bundler.onLoad({ filter: new RegExp(LIGHT_FETCH.files) }, async ({ path }) => ({
      contents: LIGHT_FETCH.line + (await readFile(path, "utf8")),
    }));
    // esbuild drops the unused parts of zod, three quarters of it, only from this form of import.
    bundler.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      if (!path.startsWith(inPackage("src"))) return null;
      const source = await readFile(path, "utf8");
      const contents = source.replace(/^import \{ z \} from "zod"/m, 'import * as z from "zod"');
      return { contents, loader: "ts" };
    });
  },
};
