import type { Remark } from "../source.ts";

export const NAMESPACE = { media: -2, special: -1, file: 6, interface: 8, category: 14 } as const;

export interface Site {
  name: string;
  language: string;
  mainPage: string;
  /** Any address in the wiki, against which its links are resolved. */
  url: string;
  /** Such as `/wiki/$1`. */
  articlePath: string;
  /** Such as `/w/index.php`. */
  script: string;
  /** Each name of each namespace. The one that titles use comes first. */
  namespaces: Map<number, string[]>;
  /** The English name of a special page, by its lower-case local ones. */
  specialPages: Map<string, string>;
}

export interface ListedPage {
  title: string;
  namespace: number;
  /** The id of its latest revision. */
  latest: number;
  /** Changes whenever the page would render differently. */
  stamp: string;
}

export interface Revision {
  id: number;
  time: number;
  /** A user's name or an address. */
  editor: string;
  summary: string;
}

export interface Rendered {
  html: string;
  categories: string[];
  /** Names of the templates that could not be expanded. */
  lostTemplates: string[];
  /** Why the page is shown as its wikitext, if it is. */
  fault?: string;
}

export interface ListedFile {
  name: string;
  stamp: string;
  read(): Promise<Uint8Array>;
}

/** A MediaWiki to read from: its API, or a dump. */
export interface Source {
  site: Site;
  pages: ListedPage[];
  files: ListedFile[];
  remarks: Remark[];
  revisions(page: ListedPage): Promise<Revision[]>;
  render(page: ListedPage, revision: number): Promise<Rendered>;
  wikitext(page: ListedPage): Promise<string>;
}

/** The import cannot go on. The message is for the person who runs it. */
export class ImportStopped extends Error {}

/** One page, revision or file cannot be had. The import lists it and goes on. */
export class NotAvailable extends Error {}

/** Gives null, and a remark about `path`, when the source cannot supply it. */
export async function ifAvailable<T>(
  remarks: Remark[],
  path: string,
  read: () => Promise<T>,
): Promise<T | null> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof NotAvailable)) throw error;
    remarks.push({ kind: "skipped", path, message: error.message });
    return null;
  }
}
