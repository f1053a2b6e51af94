import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { LaunchOptions } from "@playwright/test";

const QUIET = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-domain-reliability",
  "--disable-sync",
  "--disable-quic",
  "--disable-gpu",
  "--no-pings",
  // Real pages name images on other sites. None is ever requested.
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
];

/**
 * HEDGEROW_BROWSER if set; else the Chromium that npm brings on Linux; else an installed Chrome.
 * That package's own flags are not used, because they turn web security off.
 */
export async function launchOptions(): Promise<LaunchOptions> {
  const chosen = process.env.HEDGEROW_BROWSER;
  if (chosen) return { executablePath: chosen, args: QUIET };
  if (process.platform !== "linux" || process.arch !== "x64") {
    return { channel: "chrome", args: QUIET };
  }
  const { default: chromium, inflate } = await import("@sparticuz/chromium");
  const executablePath = await chromium.executablePath();
  const env = { ...process.env };
  // A bare system lacks NSS and fonts. The package carries both.
  if (spawnSync(executablePath, ["--version"]).status !== 0) {
    const archive = new URL("../bin/al2023.tar.br", import.meta.resolve("@sparticuz/chromium"));
    env.LD_LIBRARY_PATH = join(await inflate(fileURLToPath(archive)), "lib");
  }
  if (!existsSync("/etc/fonts")) env.FONTCONFIG_PATH = join(tmpdir(), "fonts");
  return { executablePath, env, args: QUIET };
}
