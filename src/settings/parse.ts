import { refuse, refuseInvalid, type Refusal } from "../core/refusal.ts";
import { PARSED_RARELY, settingsSchema, type Settings } from "./schema.ts";

export interface ParsedSettings {
  settings: Settings;
  /** The file's own JSON, without defaults. */
  stored: unknown;
}

export function checkSettings(stored: unknown): ParsedSettings | Refusal {
  const parsed = settingsSchema.safeParse(stored, PARSED_RARELY);
  return parsed.success ? { settings: parsed.data, stored } : refuseInvalid(parsed.error);
}

export function parseSettings(text: string): ParsedSettings | Refusal {
  try {
    return checkSettings(JSON.parse(text));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return refuse("invalid-request", `It is not valid JSON: ${error.message}`);
  }
}
