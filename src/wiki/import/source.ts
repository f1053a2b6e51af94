import type { WrittenLink } from "../markdown/rewrite-links.ts";

/** `[[label|Page]]` as on GitHub, or `[[Page|label]]` as in Obsidian and here. */
export type Dialect = "github" | "obsidian";

export interface SourceFile {
  /** Within the imported folder, with `/` between its parts. */
  path: string;
  size: number;
  read(): Promise<Uint8Array>;
}

/** A file with the place that it would have in the wiki. */
export interface Item {
  file: SourceFile;
  route: "wiki" | "files";
  name: string;
}

export interface SourcePage extends Item {
  text: string;
  links: WrittenLink[];
}

/** Something that the person who imports should know about one file. */
export interface Remark {
  kind: "unresolved" | "skipped" | "kept" | "note";
  path: string;
  message: string;
}
