import { fold } from "../../../core/title.ts";
import { categoryOf } from "../../category.ts";
import type { Remark } from "../source.ts";
import type { Plan } from "./convert-page.ts";
import type { Site } from "./source.ts";
import { nearestTitle } from "./titles.ts";

/**
 * This wiki ignores case, hyphens and underscores when no title matches exactly, and MediaWiki
 * does not. So a redirect from another spelling of its target is not needed here.
 */
export function isMereSpelling(plan: Plan, title: string): boolean {
  const redirect = plan.pages.get(title)?.redirect;
  if (!redirect || redirect.fragment || fold(redirect.title) !== fold(title)) return false;
  return plan.pages.get(redirect.title)?.redirect === null;
}

/** Where two pages are spelled alike, `/wiki/Oak_tree` needs a redirect to reach the right one. */
export function aliasesFor(titles: string[], remarks: Remark[]): Map<string, string> {
  const aliases = new Map<string, string>();
  for (const [first, ...others] of Map.groupBy(titles, fold).values()) {
    if (first === undefined || others.length === 0) continue;
    const message = `its title is much like "${first}"; a link must spell either exactly`;
    for (const path of others) remarks.push({ kind: "note", path, message });
    for (const title of [first, ...others]) {
      if (title.includes(" ")) aliases.set(title.replaceAll(" ", "_"), title);
    }
  }
  return aliases;
}

/** A category that had a prefix in another language leaves a redirect there. */
export function categoryAliases(pages: { old: string; title: string }[]): [string, string][] {
  return pages
    .filter(({ old, title }) => categoryOf(title) !== null && categoryOf(old) === null)
    .map(({ old, title }) => [nearestTitle(old), title]);
}

/** The wiki answers MediaWiki's usual addresses itself. Any others need a rule at the host. */
export function addressRemarks({ articlePath, script }: Site): Remark[] {
  const folder = articlePath.replace("$1", "");
  const rules = [
    ...(/^(?:\/w)?\/index\.php$/.test(script) ? [] : [`${script} /index.php 301`]),
    ...(/^\/wiki\/$|^(?:\/w)?\/index\.php|\?/.test(folder) ? [] : [`${folder}* /wiki/:splat 301`]),
  ];
  return rules.map((rule) => ({
    kind: "note",
    path: "Old addresses",
    message: `to keep them working, redirect them at your host, as in "${rule}"`,
  }));
}
