import type { Config, Context } from "@netlify/functions";
import { deployKind } from "../../src/settings/variables.ts";
import { backendFor } from "../../src/upkeep/open-backend.ts";
import { runUpkeep } from "../../src/upkeep/upkeep.ts";

export default async (_request: Request, context: Context): Promise<Response> => {
  if (deployKind(context.deploy) !== "old")
    await runUpkeep(backendFor(context), context.deploy?.id);
  return new Response(null, { status: 204 });
};

export const config: Config = { schedule: "*/15 * * * *" };
