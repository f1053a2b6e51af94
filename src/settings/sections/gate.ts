import { z } from "zod";
import { modeSchema } from "./mode.ts";

export const gateSchema = z.strictObject({ mode: modeSchema });
