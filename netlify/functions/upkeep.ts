import type { Config, Context } from "@netlify/functions";
import { backendFor } from "../../src/upkeep/open-backend.ts";
import { runUpkeep } from "../../src/upkeep/upkeep.ts";

export default async (_request: Request, context: Context): Promise<Response> => {
  await runUpkeep(backendFor(context));
  return new Response(null, { status: 204 });
};

export const config: Config = { schedule: "*/5 * * * *" };
