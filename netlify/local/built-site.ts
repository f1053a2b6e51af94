import { join } from "node:path";

export const PROJECT_ROOT = join(import.meta.dirname, "..", "..");

/** Where `npm run build` leaves what the local host runs. None of it needs `node_modules`. */
export function builtSite(folder = join(PROJECT_ROOT, ".build", "site")): BuiltSite {
  return {
    folder,
    staticFiles: join(folder, "static"),
    staticHeaders: join(folder, "headers.json"),
    functions: join(folder, "functions"),
    edge: join(folder, "edge.mjs"),
  };
}

export interface BuiltSite {
  folder: string;
  staticFiles: string;
  /** A list of `{ for, values }`, as in netlify.toml. */
  staticHeaders: string;
  /** Holds `NAME/NAME.mjs` for each function. */
  functions: string;
  edge: string;
}
