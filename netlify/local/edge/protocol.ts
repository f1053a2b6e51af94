import type { RouteConfig } from "../routes.ts";

export type EdgeConfig = RouteConfig & { onError?: string };

/** Deno's first word to the host: one line of output, this prefix and then the JSON. */
export const READY_PREFIX = "hedgerow-edge-ready ";

export interface EdgeReady {
  port: number;
  configs: Record<string, EdgeConfig>;
}
