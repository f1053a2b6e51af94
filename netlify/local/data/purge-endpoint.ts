import { randomUUID } from "node:crypto";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { z } from "zod";
import { listen, type Listener } from "../listen.ts";

const purgeSchema = z.object({ tags: z.array(z.string()) });

/** Stands in for Netlify's purge API. The URL holds a secret, so only the functions can call it. */
export async function startPurgeEndpoint(purge: (tags: string[]) => boolean): Promise<Listener> {
  const path = `/${randomUUID()}`;
  const listener = await listen(
    createServer((request, response) => {
      if (request.url !== path) return void response.writeHead(404).end();
      void json(request)
        .then((body) => (purge(purgeSchema.parse(body).tags) ? 202 : 429))
        .catch(() => 400)
        .then((status) => response.writeHead(status).end());
    }),
  );
  return { ...listener, url: listener.url + path };
}
