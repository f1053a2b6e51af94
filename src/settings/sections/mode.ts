import { z } from "zod";

export const modeSchema = z
  .enum(["enforce", "log", "off"])
  .default("enforce")
  .describe("Enforce this defence, only log what it would do, or turn it off.");
