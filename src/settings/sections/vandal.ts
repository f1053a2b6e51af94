import { z } from "zod";
import { modeSchema } from "./mode.ts";

export const vandalSchema = z.strictObject({ mode: modeSchema });
