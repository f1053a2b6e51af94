import type { Visit } from "../../accounts/visit.ts";
import type { Outcome } from "../outcome.ts";
import { writePage } from "./page-write.ts";
import { refuseMissing } from "../write.ts";

export function deletePage(
  visit: Visit,
  input: { title: string; summary?: string | undefined },
): Promise<Outcome> {
  return writePage(visit, {
    action: "delete",
    right: "delete",
    throttle: "delete",
    title: input.title,
    summary: input.summary ?? "",
    change: async ({ title, entry }) =>
      entry ? { base: entry.blob, content: null } : refuseMissing(title),
  });
}
