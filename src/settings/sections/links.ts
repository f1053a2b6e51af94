import { z } from "zod";
import { modeSchema } from "./mode.ts";

export const linksSchema = z.strictObject({ mode: modeSchema });
