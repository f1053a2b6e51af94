/** Keeps a page from taking the address of another, which would replace it or fail the build. */
import { LRUCache } from "lru-cache";
import { decodeText } from "../../../core/decode-text.ts";
import type { Backend } from "../../../storage/backend.ts";
import type { CatalogEntry } from "../../../storage/catalog.ts";
import { DIALECTS } from "./dialects.ts";
import { readFrontMatter, type Fields } from "./front-matter.ts";
import { isPage, keyOfPath, keysOfFields, type Site } from "./page-address.ts";
import { normalize } from "./read-page.ts";

/** Beyond this, one archive of the repository is cheaper than a request for each page. */
const READ_SINGLY = 40;
const ADDRESS_LINES =
  /^["']?(?:slug|url|permalink|aliases|redirect_from|id|draft)["']? *[:=].{0,999}(?:\n[ \]-].{0,999}){0,99}/gim;

const fieldsByBlob = new LRUCache<string, Fields>({ max: 50_000 });

/** Only the fields that decide a page's address are parsed, so no page can make this slow. */
export function addressFields(text: string): Fields {
  const [, fence, block] = /^(---|\+\+\+).*\n([^]*?)\n\1/.exec(normalize(text)) ?? [];
  const fields = (block?.match(ADDRESS_LINES) ?? []).slice(0, 9).flatMap((lines) => {
    try {
      return Object.entries(
        readFrontMatter(`${fence}\n${lines.slice(0, 4000)}\n${fence}`, DIALECTS.other).fields,
      );
    } catch {
      return [];
    }
  });
  return Object.fromEntries(fields);
}

export async function fieldsOf({ catalog }: Backend, { blob }: CatalogEntry): Promise<Fields> {
  const fields = fieldsByBlob.get(blob) ?? addressFields(await catalog.text(blob));
  fieldsByBlob.set(blob, fields);
  return fields;
}

async function learnFields(backend: Backend, pages: CatalogEntry[]): Promise<void> {
  const unknown = pages.filter(({ blob }) => !fieldsByBlob.has(blob));
  const head = unknown[0]?.head;
  if (head && unknown.length > READ_SINGLY) {
    const paths = new Set(unknown.map(({ path }) => path));
    for await (const { blob, bytes } of backend.content.readAll(head, (path) => paths.has(path)))
      fieldsByBlob.set(blob, addressFields(decodeText(bytes)));
  } else await Promise.all(unknown.map((page) => fieldsOf(backend, page)));
}

/**
 * The file that has one of these addresses, or null. "unknown" if the other pages' front matter
 * could not be read in time; the reading goes on, so that the next save finds it done.
 */
export async function findOwner(
  backend: Backend,
  site: Site,
  keys: string[],
  others: CatalogEntry[],
  waitMs: number,
): Promise<CatalogEntry | null | "unknown"> {
  const byPath = others.find(({ path }) => keys.includes(keyOfPath(site, path) ?? "/"));
  if (byPath) return byPath;
  const pages = others.filter(({ path }) => isPage(site, path));
  const learning = learnFields(backend, pages);
  backend.later(learning);
  await new Promise<void>((resolve) => {
    const timer = setTimeout(resolve, waitMs);
    const done = (): void => resolve(clearTimeout(timer));
    learning.then(done, done);
  });
  const owner = pages.find(({ path, blob }) =>
    keysOfFields(site, path, fieldsByBlob.get(blob) ?? {}).some((key) => keys.includes(key)),
  );
  return owner ?? (pages.every(({ blob }) => fieldsByBlob.has(blob)) ? null : "unknown");
}
