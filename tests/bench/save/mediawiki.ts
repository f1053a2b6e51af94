import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { listen } from "../../../netlify/local/listen.ts";
import { corpusFile } from "../../support/corpus.ts";

/** Debian's MediaWiki on a free loopback port. It serves with a spam list, or hosts a dump. */
export async function startMediaWiki(file: string, task = "serve") {
  const probe = await listen(createServer());
  await probe.close();
  const home = mkdtempSync(join(tmpdir(), "hedgerow-peer-"));
  const peer = spawn(corpusFile("../peer/mediawiki"), [task, new URL(probe.url).port, file], {
    env: { ...process.env, PEER_HOME: home },
    stdio: "ignore",
  });
  const exited = once(peer, "exit");
  while (!(await fetch(`${probe.url}/api.php?format=json`).catch(() => null))) {
    if (peer.exitCode !== null) throw new Error("MediaWiki did not start.");
    await sleep(200);
  }
  return {
    api: `${probe.url}/api.php`,
    async edit(title: string, text: string) {
      const body = new URLSearchParams({
        action: "edit",
        format: "json",
        title,
        text,
        token: "+\\",
      });
      const reply = await (await fetch(`${probe.url}/api.php`, { method: "POST", body })).json();
      if (reply.edit?.result !== "Success") throw new Error(`MediaWiki: ${JSON.stringify(reply)}`);
    },
    async stop() {
      peer.kill();
      await exited;
      rmSync(home, { recursive: true, force: true });
    },
  };
}
