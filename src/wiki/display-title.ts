import { generatorOf } from "../settings/generator.ts";
import type { Settings } from "../settings/schema.ts";
import type { Backend } from "../storage/backend.ts";
import { frontMatterFields } from "./markdown/front-matter-fields.ts";

/**
 * A static site heads a page with the title in its front matter, and so do the wiki's copies. In a
 * plain wiki the heading is always the page's address, so that no page can pass for another.
 */
export function usesDisplayTitles(backend: Backend, settings: Settings): boolean {
  return generatorOf(backend, settings) !== "none";
}

export function displayTitle(backend: Backend, settings: Settings, text: string): string | null {
  return usesDisplayTitles(backend, settings) ? frontMatterFields(text).title : null;
}
