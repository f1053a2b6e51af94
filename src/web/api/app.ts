import { Hono } from "hono";
import { getPath } from "hono/utils/url";
import { backendFor, type FunctionContext } from "../../upkeep/open-backend.ts";
import { refuseFault } from "../../storage/refuse-fault.ts";
import { withReplyHeaders } from "../http/reply-headers.ts";
import { openVisit } from "../../accounts/open-visit.ts";
import { withoutBase } from "../../core/base-path.ts";
import { isRefusal, refusalResponse, refuse } from "../../core/refusal.ts";
import { reply, type ApiEnv } from "./context.ts";
import { accountRoutes } from "./routes/accounts.ts";
import { adminRoutes } from "./routes/admin.ts";
import { linkCheckRoutes } from "./routes/link-check.ts";
import { listRoutes } from "./routes/lists.ts";
import { pageRoutes } from "./routes/pages.ts";
import { peopleRoutes } from "./routes/people.ts";
import { historyRoutes } from "./routes/history.ts";
import { previewRoutes } from "./routes/preview.ts";
import { reviewRoutes } from "./routes/review.ts";
import { searchRoutes } from "./routes/search.ts";
import { settingsRoutes } from "./routes/settings.ts";
import { sourceRoutes } from "./routes/sources.ts";
import { spamBlacklistRoutes } from "./routes/spamblacklist.ts";

export const api = new Hono<ApiEnv>({ getPath: (request) => withoutBase(getPath(request)) });

api.use(async (c, next) => {
  const visit = await openVisit(c.env.backend, c.req.raw, c.env.address);
  if (isRefusal(visit)) return reply(visit);
  c.set("visit", visit);
  return next();
});

api.route("/", pageRoutes);
api.route("/", searchRoutes);
api.route("/", historyRoutes);
api.route("/", previewRoutes);
api.route("/", listRoutes);
api.route("/", sourceRoutes);
api.route("/", adminRoutes);
api.route("/", linkCheckRoutes);
api.route("/", spamBlacklistRoutes);
api.route("/", settingsRoutes);
api.route("/", reviewRoutes);
api.route("/", accountRoutes);
api.route("/", peopleRoutes);

api.notFound((c) =>
  refusalResponse(refuse("not-found", `The API has no such ${c.req.method} call.`)),
);
api.onError((error, c) => refusalResponse(refuseFault(`${c.req.method} in the API`, error)));

export async function handleApi(
  request: Request,
  platform: FunctionContext & { ip: string },
): Promise<Response> {
  try {
    const response = await api.fetch(request, {
      backend: backendFor(platform),
      address: platform.ip,
    });
    return withReplyHeaders(request, response);
  } catch (error) {
    return refusalResponse(refuseFault("starting the API", error));
  }
}
