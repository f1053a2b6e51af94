import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";

export const LOOPBACK = "127.0.0.1";

export interface Listener {
  url: string;
  close(): Promise<void>;
}

/** Serves on loopback only. Port 0 takes any free port. */
export async function listen(server: Server, port = 0): Promise<Listener> {
  // Clients drop idle connections sooner than this, so none reuses one that we are closing.
  server.keepAliveTimeout = 120_000;
  await once(server.listen(port, LOOPBACK), "listening");
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`,
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
    },
  };
}
