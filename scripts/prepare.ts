/** npm runs this on every install, but only a package needs the build inside it. */
import { PROJECT_ROOT } from "../netlify/local/built-site.ts";
import { buildPackage } from "./build-package.ts";

const { npm_command: command, INIT_CWD: startedIn } = process.env;
// An install from a git URL is started in the project that wants the package, not here.
if (command === "pack" || command === "publish" || startedIn !== PROJECT_ROOT) await buildPackage();
