/** `npm run dev`: `npm start`, built and started again whenever a source file changes. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { globSync, statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { inPackage, PACKAGE_ROOT } from "../src/integration/package-root.ts";

const WATCHED = ["{src,netlify}/**", "astro.config.mjs"];
const POLL_MS = 500;

/** Polled, because a file watcher on Linux loses a file that an editor saves by renaming. */
function lastChanges(): string {
  const changed = (name: string): string =>
    `${name} ${statSync(inPackage(name), { throwIfNoEntry: false })?.mtimeMs}`;
  return globSync(WATCHED, { cwd: PACKAGE_ROOT }).map(changed).join();
}

const stopping = new AbortController();
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => stopping.abort());

while (!stopping.signal.aborted) {
  const sources = lastChanges();
  const command = [inPackage("bin/hedgerow.js"), "serve", ...process.argv.slice(2)];
  const server = spawn(process.execPath, command, { stdio: "inherit" });
  const ended = once(server, "exit");
  while (!stopping.signal.aborted && lastChanges() === sources) await sleep(POLL_MS);
  if (!stopping.signal.aborted) console.log("A file changed. Starting again…");
  server.kill();
  await ended;
}
