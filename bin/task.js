// For package.json's scripts: installs what is missing, then runs scripts/NAME.ts.
import { launch } from "./launch.js";

const [name, ...args] = process.argv.slice(2);
await launch(`scripts/${name}.ts`, args);
