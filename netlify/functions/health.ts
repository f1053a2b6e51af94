import type { Config } from "@netlify/functions";
import { healthResponse } from "../../src/upkeep/health.ts";
import { plainFunction } from "../../src/web/http/plain-function.ts";

export default plainFunction("health", healthResponse);

export const config: Config = { path: "/api/health" };
