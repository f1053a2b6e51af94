import type { Config, Context } from "@netlify/functions";
import { handleApi } from "../../src/web/api/handle-api.ts";

export default (request: Request, context: Context): Promise<Response> =>
  handleApi(request, context);

export const config: Config = {
  path: ["/api/*", "/api.php"],
  excludedPath: ["/api/webhook", "/api/health"],
};
