import type { Dirent } from "node:fs";
import { readdir, readFile, stat } from "node:fs/promises";
import { join } from "node:path";
import { fileFault } from "../file-fault.ts";
import { MARKDOWN_ENDING } from "./names.ts";
import type { Remark, SourceFile } from "./source.ts";

export interface Folder {
  files: SourceFile[];
  remarks: Remark[];
  isVault: boolean;
}

const CLUTTER = /^(?:\.|node_modules$|__MACOSX$)/;
/** Where Azure DevOps, GitBook and some editors keep a page's pictures; and pages about .NET. */
const CONTENT_FOLDER = /^\.(?:attachments$|gitbook$|assets$|images$|net\b)/i;
/** What macOS and Emacs leave beside a file. */
const SHADOW = /^\.[_#]/;

function isClutter(entry: Dirent): boolean {
  const { name } = entry;
  if (!CLUTTER.test(name)) return false;
  return entry.isDirectory()
    ? !CONTENT_FOLDER.test(name)
    : SHADOW.test(name) || !MARKDOWN_ENDING.test(name);
}

/** Lists a folder's files in a fixed order. Links are not followed: they may lead to private files. */
export async function listFolder(root: string, except: string): Promise<Folder> {
  const folder: Folder = { files: [], remarks: [], isVault: false };
  async function walk(prefix: string): Promise<void> {
    const entries = await readdir(join(root, prefix), { withFileTypes: true });
    for (const entry of entries.sort((one, other) => (one.name < other.name ? -1 : 1))) {
      const path = prefix + entry.name;
      const full = join(root, path);
      const skip = (message: string): void =>
        void folder.remarks.push({ kind: "skipped", path, message });
      if (path === ".obsidian") folder.isVault = true;
      if (isClutter(entry) || full === except) continue;
      try {
        if (entry.isDirectory()) await walk(`${path}/`);
        else if (!entry.isFile()) skip("it is a link or a special file");
        else folder.files.push({ path, size: (await stat(full)).size, read: () => readFile(full) });
      } catch (error) {
        skip(path.includes("\ufffd") ? "its name is not UTF-8; rename it" : fileFault(error));
      }
    }
  }
  await walk("");
  return folder;
}
