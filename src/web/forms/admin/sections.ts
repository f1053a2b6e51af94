import { wikiUrl } from "../../urls.ts";
import type { Right } from "../../../core/editor.ts";

interface Section {
  label: string;
  href: string;
  /** Any one of them opens it. */
  rights: Right[];
}

export const SECTIONS = {
  overview: { label: "Overview", href: wikiUrl("/admin"), rights: ["review", "logs", "settings"] },
  review: { label: "Review", href: wikiUrl("/admin/review"), rights: ["review"] },
  patrol: { label: "Patrol", href: wikiUrl("/admin/patrol"), rights: ["review"] },
  lists: { label: "Lists", href: wikiUrl("/admin/lists/spam-blacklist"), rights: ["lists"] },
  sources: { label: "Sources", href: wikiUrl("/admin/sources"), rights: ["lists"] },
  logs: { label: "Logs", href: wikiUrl("/admin/logs"), rights: ["logs", "spamblacklistlog"] },
  people: { label: "People", href: wikiUrl("/admin/people"), rights: ["block"] },
  blocks: { label: "Blocks", href: wikiUrl("/admin/blocks"), rights: ["block"] },
  protection: { label: "Protection", href: wikiUrl("/admin/protection"), rights: ["protect"] },
  settings: { label: "Settings", href: wikiUrl("/admin/settings/common"), rights: ["settings"] },
  services: { label: "Services", href: wikiUrl("/admin/services"), rights: ["settings"] },
} satisfies Record<string, Section>;

export function editorUrl(name: string): string {
  return wikiUrl(`/admin/editor?name=${encodeURIComponent(name)}`);
}

export function cleanUpUrl(name: string): string {
  return wikiUrl(`/admin/clean-up?editor=${encodeURIComponent(name)}`);
}
