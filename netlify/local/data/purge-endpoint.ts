import { randomUUID } from "node:crypto";
import { z } from "zod";
import { startJsonService, type JsonService } from "../json-service.ts";

const purgeSchema = z.object({ tags: z.array(z.string()) });

/** Stands in for Netlify's purge API. The URL holds a secret, so only the functions can call it. */
export async function startPurgeEndpoint(purge: (tags: string[]) => boolean): Promise<JsonService> {
  const secretPath = `/${randomUUID()}`;
  const service = await startJsonService(({ path, body }) => {
    if (path !== secretPath) return [404, {}];
    return [purge(purgeSchema.parse(JSON.parse(body.toString())).tags) ? 202 : 429, {}];
  });
  return { ...service, url: service.url + secretPath };
}
