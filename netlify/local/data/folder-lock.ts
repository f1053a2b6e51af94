import { randomUUID } from "node:crypto";
import { existsSync, linkSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { z } from "zod";
import { listen, LOOPBACK } from "../listen.ts";

const holderSchema = z.object({
  pid: z.int().positive(),
  /** Process ids are reused, so the holder also answers on this port with this id. */
  port: z.int(),
  id: z.string(),
  /** Set once a host is serving the folder. */
  host: z.object({ url: z.string(), variables: z.record(z.string(), z.string()) }).optional(),
});

export type Holder = z.infer<typeof holderSchema>;

export interface FolderLock {
  /** Lets commands such as `backup` use this host's Redis and CDN. */
  announce(host: Holder["host"]): void;
  release(): Promise<void>;
}

const PROBE_MS = 2000;

function readHolder(path: string): Holder | null {
  try {
    return holderSchema.parse(JSON.parse(readFileSync(path, "utf8")));
  } catch {
    return null;
  }
}

async function isAlive({ pid, port, id }: Holder): Promise<boolean> {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ESRCH") return false;
  }
  try {
    const signal = AbortSignal.timeout(PROBE_MS);
    return (await (await fetch(`http://${LOOPBACK}:${port}/`, { signal })).text()) === id;
  } catch (error) {
    // Too busy to answer, or suspended, is still alive.
    return error instanceof Error && error.name === "TimeoutError";
  }
}

/** Takes the folder for this process, or names the live one that has it. */
export async function lockFolder(folder: string): Promise<FolderLock | { heldBy: Holder }> {
  const path = join(folder, "lock.json");
  const id = randomUUID();
  const witness = await listen(createServer((_request, response) => response.end(id)).unref());
  const self: Holder = { pid: process.pid, port: Number(new URL(witness.url).port), id };

  /** Written aside first, so that no reader sees half of it. */
  function publish(holder: Holder, place: (from: string, to: string) => void): void {
    const draft = `${path}.${id}`;
    writeFileSync(draft, JSON.stringify(holder), { mode: 0o600 });
    try {
      place(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  }

  for (;;) {
    try {
      publish(self, linkSync);
      break;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
    const holder = readHolder(path);
    if (holder && (await isAlive(holder))) {
      await witness.close();
      return { heldBy: holder };
    }
    // Another process may have taken over during the probe.
    if (existsSync(path) && readHolder(path)?.id === holder?.id) rmSync(path, { force: true });
  }

  return {
    announce: (host) => publish({ ...self, host }, renameSync),
    async release() {
      rmSync(path, { force: true });
      await witness.close();
    },
  };
}
