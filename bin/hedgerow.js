#!/usr/bin/env node
import { launch } from "./launch.js";

const args = process.argv.slice(2);
await launch("src/cli/main.ts", args, { needsBuild: args[0] === "serve" });
