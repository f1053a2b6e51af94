import type { Right } from "../core/editor.ts";

interface Section {
  label: string;
  href: string;
  /** Any one of them opens it. */
  rights: Right[];
}

export const SECTIONS = {
  overview: { label: "Overview", href: "/admin", rights: ["review", "logs", "settings"] },
  review: { label: "Review", href: "/admin/review", rights: ["review"] },
  lists: { label: "Lists", href: "/admin/lists/spam-blacklist", rights: ["lists"] },
  sources: { label: "Sources", href: "/admin/sources", rights: ["lists"] },
  logs: { label: "Logs", href: "/admin/logs", rights: ["logs", "spamblacklistlog"] },
  people: { label: "People", href: "/admin/people", rights: ["block"] },
  blocks: { label: "Blocks", href: "/admin/blocks", rights: ["block"] },
  protection: { label: "Protection", href: "/admin/protection", rights: ["protect"] },
  settings: { label: "Settings", href: "/admin/settings/site", rights: ["settings"] },
  services: { label: "Services", href: "/admin/services", rights: ["settings"] },
} satisfies Record<string, Section>;

export function editorUrl(name: string): string {
  return `/admin/editor?name=${encodeURIComponent(name)}`;
}

export function cleanUpUrl(name: string): string {
  return `/admin/clean-up?editor=${encodeURIComponent(name)}`;
}
