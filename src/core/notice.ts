import { HOUR } from "./clock.ts";
import { reasonOf } from "./log-line.ts";

/** Something that the moderators should hear of. Raise one with `backend.notify`. */
export interface Notice {
  /** What it is about. A later notice on a topic replaces one that has not been sent yet. */
  topic: string;
  /** The wiki's own words, never a visitor's. */
  text: string;
  /** Text that a visitor may have shaped. It is sent in a form that cannot ping or link. */
  quote?: string;
  /** The page that deals with it, without the base path. */
  path: string;
  /** How long the topic is not raised again, in milliseconds. For trouble that lasts. */
  quietMs?: number;
}

/** Its text is written when it is sent, from the edits that are held by then. */
export const HELD_NOTICE: Notice = { topic: "held", text: "", path: "/admin/review" };

const LASTING_TROUBLE_MS = 6 * HOUR;

export function floodNotice(size: string): Notice {
  const text = `A flood is under way: ${size}.`;
  return { topic: "flood", text, path: "/admin", quietMs: LASTING_TROUBLE_MS };
}

export function failureNotice(service: string, text: string, error: unknown): Notice {
  const [topic, quote] = [`failing:${service}`, reasonOf(error)];
  return { topic, text, quote, path: "/admin/services", quietMs: LASTING_TROUBLE_MS };
}
