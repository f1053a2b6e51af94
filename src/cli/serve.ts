import { once } from "node:events";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { findSite } from "../../netlify/local/build/find-site.ts";
import { DEFAULT_DATA_FOLDER } from "../../netlify/local/data/services.ts";
import { startHost, type Host } from "../../netlify/local/host.ts";
import { logFault } from "../core/log-line.ts";
import { UsageError } from "./usage-error.ts";

const DEFAULT_PORT = "8888";

function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new UsageError(`--port must be a number from 0 to 65535, not "${text}"`);
}

function greet(url: string, { variables }: Host, dataFolder: string, tokenGiven: boolean): void {
  const token = encodeURIComponent(variables.HEDGEROW_ADMIN_TOKEN ?? "");
  // A token that the operator chose may be a real site's, and stays out of logs.
  const setUp = tokenGiven
    ? `${url}/setup, with HEDGEROW_ADMIN_TOKEN`
    : `${url}/setup#token=${token}`;
  console.log(`Hedgerow is running at ${url}`);
  console.log(`  Become the admin: ${setUp}`);
  console.log(`  Pages, in git:    ${join(dataFolder, "content")}`);
  if (variables.HEDGEROW_OFFLINE) console.log("  Offline: add --online to fetch shared lists.");
  console.log("  Ctrl-C stops it.");
}

export async function run(args: string[]): Promise<number> {
  const { values } = parseArgs({
    args,
    options: {
      port: { type: "string", default: DEFAULT_PORT },
      data: { type: "string", default: DEFAULT_DATA_FOLDER },
      realistic: { type: "boolean", default: false },
      online: { type: "boolean", default: false },
    },
  });
  const tokenGiven = Boolean(process.env.HEDGEROW_ADMIN_TOKEN);
  const port = parsePort(values.port);
  const { site, base } = await findSite(process.cwd());
  const stopping = new AbortController();
  const stopAsked = once(stopping.signal, "abort");
  // One Ctrl-C arrives several times, from the terminal and from each launcher.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => stopping.abort());
  // On Netlify this would end one instance of one function, not the site.
  process.on("unhandledRejection", (error) => logFault("a function's own work", error));

  const { data: dataFolder, online, realistic } = values;
  const host = await startHost({ port, dataFolder, online, realistic, site });
  greet(host.url + base, host, dataFolder, tokenGiven);
  await stopAsked;
  await host.stop();
  // Functions are never told to stop, and may hold timers or child processes.
  process.exit(0);
}
