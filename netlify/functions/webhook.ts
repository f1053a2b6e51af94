import type { Config } from "@netlify/functions";
import { webhookResponse } from "../../src/upkeep/webhook.ts";
import { plainFunction } from "../../src/web/http/plain-function.ts";

export default plainFunction("webhook", webhookResponse);

export const config: Config = { path: "/api/webhook" };
