import { defineConfig } from "astro/config";
import hedgerow from "./src/index.ts";

export default defineConfig({ integrations: [hedgerow()] });
