/** Where things live in the content repository. */
import { fold } from "./title.ts";

/**
 * In a static site's repository, the settings, lists and uploads are kept in this folder. The
 * underscore stops Jekyll from publishing it. Paths are asked for without it, and found either way.
 */
export const OWN_FOLDER = "_hedgerow/";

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

/** A file's path as it would be outside Hedgerow's own folder. */
export function plainPath(path: string): string {
  return path.startsWith(OWN_FOLDER) ? path.slice(OWN_FOLDER.length) : path;
}

export function isOwnPath(path: string): boolean {
  return /^(files\/|lists\/|settings\.json$)/.test(plainPath(path));
}

export function isUploadPath(path: string): boolean {
  return plainPath(path).startsWith(uploadPath(""));
}

export function isListPath(path: string): boolean {
  return plainPath(path).startsWith("lists/");
}

/** Ends in `.mdx` if `like` does. The catalog finds a page by either ending. */
export function pagePath(pagesFolder: string, title: string, like = ""): string {
  return `${pagesFolder}/${title}.${isMdx(like) ? "mdx" : "md"}`;
}

/** Null when the file is not a page. */
export function titleOfPath(pagesFolder: string, path: string): string | null {
  if (!path.startsWith(`${pagesFolder}/`) || !/\.mdx?$/i.test(path)) return null;
  return path.slice(pagesFolder.length + 1, path.lastIndexOf("."));
}

export function isMdx(path: string): boolean {
  return /\.mdx$/i.test(path);
}

/** Every path that can hold the file, apart from those that differ only as `fold` allows. */
export function placesOf(path: string): string[] {
  if (isOwnPath(path)) return [OWN_FOLDER + plainPath(path), plainPath(path)];
  const stem = path.replace(/\.mdx?$/i, "");
  return stem === path ? [path] : [`${stem}.md`, `${stem}.mdx`];
}

/** The same for all paths that name one page, list or upload. */
export function foldPath(path: string): string {
  return fold(isOwnPath(path) ? plainPath(path) : path.replace(/\.mdx$/i, ".md"));
}
