import netlify from "@astrojs/netlify";
import { defineConfig, passthroughImageService } from "astro/config";

export default defineConfig({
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
    build: { assetsInlineLimit: 0 },
    worker: { format: "es" },
    // One self-contained function starts faster than a traced copy of node_modules.
    ssr: { noExternal: true },
  },
});
