// The Astro configuration of the wiki's own pages. See build-pages.ts.
import { normalize } from "node:path";
import netlify from "@astrojs/netlify";
import { defineConfig, passthroughImageService } from "astro/config";

const { base, srcDir, publicDir, replacements, lightFetch } = JSON.parse(
  process.env.HEDGEROW_PAGES_BUILD,
);
const replacing = () => ({
  name: "hedgerow-options",
  enforce: "pre",
  load: (file) => replacements[normalize(file)],
});
const usingLightFetch = {
  name: "hedgerow-light-fetch",
  transform: {
    filter: { id: new RegExp(lightFetch.files) },
    handler: (code, _file, options) => (options?.ssr ? lightFetch.line + code : null),
  },
};

export default defineConfig({
  base: base || "/",
  srcDir,
  publicDir,
  cacheDir: "./cache",
  output: "server",
  adapter: netlify({ imageCDN: false, devFeatures: false }),
  // Sessions are signed cookies and uploads are served as they are, so no Netlify service is needed.
  session: false,
  image: { service: passthroughImageService() },
  // The middleware refuses cross-site writes. Astro's check also turns away browsers with no Origin.
  security: { checkOrigin: false },
  // The default drops the space between inline tags.
  compressHTML: true,
  // The Content-Security-Policy allows nothing inline.
  build: { inlineStylesheets: "never" },
  vite: {
    plugins: [replacing(), usingLightFetch],
    cacheDir: "./cache/vite",
    // Otherwise the surrounding site's PostCSS configuration would be found and applied.
    css: { postcss: {} },
    build: { assetsInlineLimit: 0 },
    worker: { format: "es", plugins: () => [replacing()] },
    // One self-contained function starts faster than a traced copy of node_modules.
    ssr: { noExternal: true },
  },
});
