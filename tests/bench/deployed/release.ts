import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { builtSite, PROJECT_ROOT } from "../../../netlify/local/built-site.ts";

export const RELEASE = "0805d32";

/** Builds the release from git with today's packages, once, and gives the folder of its functions. */
export function buildRelease(): string {
  const root = join(tmpdir(), `hedgerow-release-${RELEASE}`);
  const { functions, edge } = builtSite(join(root, ".build", "site"));
  // The edge is built last.
  if (existsSync(edge)) return functions;
  rmSync(root, { recursive: true, force: true });
  mkdirSync(root);
  const input = execFileSync("git", ["archive", RELEASE], {
    cwd: PROJECT_ROOT,
    maxBuffer: Infinity,
  });
  execFileSync("tar", ["-x"], { cwd: root, input });
  symlinkSync(join(PROJECT_ROOT, "node_modules"), join(root, "node_modules"));
  execFileSync(process.execPath, ["scripts/build.ts"], { cwd: root, stdio: "inherit" });
  return functions;
}
