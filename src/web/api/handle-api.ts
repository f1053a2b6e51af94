import { withoutBase } from "../../core/base-path.ts";
import { refusalResponse } from "../../core/refusal.ts";
import { refuseFault } from "../../storage/refuse-fault.ts";
import { backendFor, type FunctionContext } from "../../upkeep/open-backend.ts";
import { withReplyHeaders } from "../http/reply-headers.ts";
import { createApi } from "./create-api.ts";
import { pageRoutes } from "./routes/pages.ts";

/** Reading and saving a page are the commonest calls, so they do not wait for the rest to load. */
const pagesApi = createApi().route("/", pageRoutes);

export async function handleApi(
  request: Request,
  platform: FunctionContext & { ip: string },
): Promise<Response> {
  try {
    const isForPage = withoutBase(new URL(request.url).pathname).startsWith("/api/pages/");
    const api = isForPage ? pagesApi : (await import("./app.ts")).api;
    const response = await api.fetch(request, {
      backend: backendFor(platform),
      address: platform.ip,
    });
    return withReplyHeaders(request, response);
  } catch (error) {
    return refusalResponse(refuseFault("starting the API", error));
  }
}
