import type { Config, Context } from "@netlify/functions";
import { backendFor } from "../../src/app/backend.ts";
import { runUpkeep } from "../../src/app/upkeep.ts";

export default async (_request: Request, context: Context): Promise<Response> => {
  await runUpkeep(backendFor(context));
  return new Response(null, { status: 204 });
};

export const config: Config = { schedule: "*/5 * * * *" };
