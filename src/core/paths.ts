/** Where things live in the content repository. */

export const SETTINGS_PATH = "settings.json";

export const LIST_NAMES = [
  "spam-blacklist",
  "spam-whitelist",
  "text-blacklist",
  "email-blacklist",
  "email-whitelist",
] as const;
export type ListName = (typeof LIST_NAMES)[number];

export function listPath(name: ListName): string {
  return `lists/${name}.txt`;
}

export function uploadPath(name: string): string {
  return `files/${name}`;
}

export function pagePath(pagesFolder: string, title: string): string {
  return `${pagesFolder}/${title}.md`;
}

/** Null when the file is not a page. */
export function titleOfPath(pagesFolder: string, path: string): string | null {
  if (!path.startsWith(`${pagesFolder}/`) || !/\.md$/i.test(path)) return null;
  return path.slice(pagesFolder.length + 1, -".md".length);
}
