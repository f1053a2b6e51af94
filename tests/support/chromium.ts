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
  const { default: chromium } = await import("@sparticuz/chromium");
  return { executablePath: await chromium.executablePath(), args: QUIET };
}
