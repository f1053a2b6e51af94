import { parseRoute, type Route } from "./route.ts";
import type { ClientClass } from "../../settings/sections/gate.ts";
import { classifyRequest } from "./clients/classify.ts";

/** All that a rule may look at. */
export interface GateRequest {
  /** In upper case. */
  method: string;
  url: URL;
  headers: Pick<Headers, "get">;
  address: string;
  route: Route;
  client: ClientClass;
  /** The `action` field of a posted form. Read under the blockai preset only. */
  formAction?: string;
}

export function describeRequest(
  sent: Pick<GateRequest, "method" | "url" | "headers" | "address">,
): GateRequest {
  return {
    method: sent.method.toUpperCase(),
    url: sent.url,
    headers: sent.headers,
    address: sent.address,
    route: parseRoute(sent.url),
    client: classifyRequest(sent.headers),
  };
}

export function isWrite({ method }: GateRequest): boolean {
  return method !== "GET" && method !== "HEAD";
}

export function isExpensivePage({ route }: GateRequest): boolean {
  return route.cost === "expensive" && !route.api;
}
