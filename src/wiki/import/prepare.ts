import { LIMITS } from "../../core/limits.ts";
import { fileFault } from "../file-fault.ts";
import { findAmong } from "../markdown/find-among.ts";
import { isImageName, pathOf } from "../markdown/targets.ts";
import { convertLinks, type Conversion } from "./convert.ts";
import { finderOver } from "./finder.ts";
import type { Folder } from "./folder.ts";
import { nameFiles } from "./names.ts";
import { guessDialect, guessRepository } from "./origin.ts";
import { readSourcePage } from "./read-page.ts";
import type { Dialect, Item, Remark, SourcePage } from "./source.ts";

export interface ImportOptions {
  dialect?: Dialect | undefined;
  /** For files that are neither UTF-8 nor UTF-16. */
  encoding?: string | undefined;
  keepUrls?: boolean | undefined;
  onProgress(done: number, total: number): void;
}

export interface Arrival {
  item: Item;
  /** In the content repository. */
  path: string;
  bytes: Uint8Array;
}

export interface Prepared extends Pick<Conversion, "dialect" | "repository" | "remarks"> {
  arrivals: Arrival[];
}

const OTHER_MARKUP = /\.(?:asciidoc|adoc|creole|mediawiki|org|pod|rdoc|rest|rst|textile|wiki)$/i;

async function readUpload(item: Item, isLinked: boolean): Promise<Uint8Array> {
  if (!isLinked && !isImageName(item.name) && !/\.pdf$/i.test(item.name)) {
    throw new Error(
      OTHER_MARKUP.test(item.name)
        ? "only Markdown can be a page"
        : "it is no image or PDF and no page links to it",
    );
  }
  if (item.file.size > LIMITS.uploadBytes)
    throw new Error(`a file can be ${LIMITS.uploadBytes / 2 ** 20} MiB at most`);
  return item.file.read();
}

/** Obsidian hides these from a reader, so they may be private. */
function commentRemark({ file: { path }, text }: SourcePage): Remark[] {
  const message = "it has %%comments%%, which readers of this wiki will see";
  return text.split("%%", 3).length === 3 ? [{ kind: "note", path, message }] : [];
}

/** Reads a folder into the files that the wiki should have. `existing` are the paths that it has now. */
export async function prepareImport(
  folder: Folder,
  { pagesFolder, existing }: { pagesFolder: string; existing: string[] },
  options: ImportOptions,
): Promise<Prepared> {
  const remarks: Remark[] = [...folder.remarks];
  const items = nameFiles(folder.files, remarks);
  let done = 0;
  async function attempt<T>(item: Item, read: () => Promise<T>): Promise<T[]> {
    try {
      return [await read()];
    } catch (error) {
      remarks.push({ kind: "skipped", path: item.file.path, message: fileFault(error) });
      return [];
    } finally {
      options.onProgress(++done, items.length);
    }
  }

  const uploads = items.filter(({ route }) => route === "files");
  const pages: SourcePage[] = [];
  for (const item of items.filter(({ route }) => route === "wiki")) {
    pages.push(...(await attempt(item, () => readSourcePage(item, options.encoding, remarks))));
  }
  const coming = [...pages, ...uploads.filter(({ file }) => file.size <= LIMITS.uploadBytes)];
  const findSource = finderOver(coming);
  const conversion: Conversion = {
    dialect: options.dialect ?? guessDialect(pages, findSource, folder.isVault),
    repository: options.keepUrls ? null : guessRepository(pages, findSource),
    pagesFolder,
    findSource,
    findStored: findAmong([...existing, ...coming.map((item) => pathOf(item, pagesFolder))]),
    linked: new Set(),
    remarks,
  };
  if (conversion.dialect === "obsidian") remarks.push(...pages.flatMap(commentRemark));
  const arrive = (item: Item, bytes: Uint8Array): Arrival => ({
    item,
    path: pathOf(item, pagesFolder),
    bytes,
  });
  const arrivals = pages.map((page) => arrive(page, Buffer.from(convertLinks(page, conversion))));
  for (const item of uploads) {
    const read = await attempt(item, () => readUpload(item, conversion.linked.has(item)));
    arrivals.push(...read.map((bytes) => arrive(item, bytes)));
  }
  return { arrivals, remarks, dialect: conversion.dialect, repository: conversion.repository };
}
