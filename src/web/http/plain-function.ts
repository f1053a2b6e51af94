import { refusalResponse } from "../../core/refusal.ts";
import type { Backend } from "../../storage/backend.ts";
import { backendFor, type FunctionContext } from "../../upkeep/open-backend.ts";
import { refuseFault } from "../../storage/refuse-fault.ts";
import { withReplyHeaders } from "./reply-headers.ts";

/** A function that needs no settings and no editor. A fault or a missing variable gives 503. */
export function plainFunction(
  name: string,
  respond: (backend: Backend, request: Request) => Promise<Response>,
): (request: Request, platform: FunctionContext) => Promise<Response> {
  return async (request, platform) => {
    try {
      return withReplyHeaders(request, await respond(backendFor(platform), request));
    } catch (error) {
      return refusalResponse(refuseFault(name, error));
    }
  };
}
