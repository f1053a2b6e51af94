import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Redis } from "ioredis";

/** The system's `redis-server` on a private socket, in the shape of the embedded one. */
export async function openRealRedis() {
  const folder = await mkdtemp(join(tmpdir(), "hedgerow-redis-"));
  const path = join(folder, "socket");
  const flags = ["--port", "0", "--unixsocket", path, "--save", "", "--dir", folder];
  const server = spawn("redis-server", flags, { stdio: "ignore" });
  await once(server, "spawn");
  const kill = () => server.kill();
  process.once("exit", kill);

  const client = new Redis({ path, retryStrategy: () => 20, maxRetriesPerRequest: 500 });
  // Connecting fails until the server has made its socket.
  client.on("error", () => {});
  await client.ping();

  // In upper case, ioredis leaves a reply as Redis gave it: HGETALL stays a flat array.
  const call = ([name, ...args]) =>
    client.callBuffer(name.toUpperCase(), ...args).catch((error) => error);
  return {
    run: (commands) => Promise.all(commands.map(call)),
    async close() {
      client.disconnect();
      process.off("exit", kill);
      if (kill()) await once(server, "exit");
      await rm(folder, { recursive: true, force: true });
    },
  };
}
