import { z } from "zod";
import { modeSchema } from "./mode.ts";

export const throttleSchema = z.strictObject({ mode: modeSchema });
