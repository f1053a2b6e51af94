import { decodeText } from "../../../core/decode-text.ts";
import { LIST_NAMES, listPath, SETTINGS_PATH, type ListName } from "../../../core/paths.ts";
import { isRefusal } from "../../../core/refusal.ts";
import { isObject, mergePatch } from "../../../settings/merge-patch.ts";
import { checkSettings, parseSettings } from "../../../settings/parse.ts";
import { authorOf, formatMessage } from "../../../storage/commit-message.ts";
import type { ContentStore, FileWrite } from "../../../storage/content-store.ts";
import type { Remark } from "../source.ts";
import { ifAvailable, ImportStopped, NAMESPACE, type ListedPage, type Source } from "./source.ts";
import { splitNamespace } from "./titles.ts";

/** The list that a page such as `MediaWiki:Spam-blacklist` holds. */
export function listIn({ site }: Source, { title, namespace }: ListedPage): ListName | undefined {
  if (namespace !== NAMESPACE.interface) return undefined;
  return LIST_NAMES.find((name) => name === splitNamespace(site, title).rest.toLowerCase());
}

/** The rules that are here already stay. */
function withRules(list: string, incoming: string): string {
  const present = new Set(list.split(/\r?\n/));
  const added = incoming.split(/\r?\n/).filter((line) => line === "" || !present.has(line));
  const text = added.join("\n").trimEnd();
  if (text === "") return list;
  return list === "" ? `${text}\n` : `${list.trimEnd()}\n\n${text}\n`;
}

/** A value that the owner has chosen here stays. */
function withSite(text: string, values: Record<string, string | true>, remarks: Remark[]): string {
  const parsed = parseSettings(text || "{}");
  const note = (message: string): void =>
    void remarks.push({ kind: "note", path: SETTINGS_PATH, message });
  if (isRefusal(parsed)) {
    note(`it is not valid, so the front page was not set. ${parsed.message}`);
    return text;
  }
  let { stored } = parsed;
  const chosen = isObject(stored) && isObject(stored.site) ? stored.site : {};
  for (const [key, value] of Object.entries(values)) {
    if (value === "" || chosen[key] === value) continue;
    const patched = mergePatch(stored, { site: { [key]: value } });
    if (key in chosen || isRefusal(checkSettings(patched))) {
      note(`site.${key} was left as it is; the import would set it to ${JSON.stringify(value)}`);
    } else stored = patched;
  }
  return stored === parsed.stored ? text : `${JSON.stringify(stored, null, 2)}\n`;
}

/** Commits the wiki's lists, name, language and front page. Gives the lists that it has. */
export async function commitConfiguration(
  content: ContentStore,
  source: Source,
  { homePage, remarks }: { homePage: string; remarks: Remark[] },
): Promise<ListName[]> {
  const writes: FileWrite[] = [];
  async function change(path: string, edit: (text: string) => string): Promise<void> {
    const file = await content.read(path);
    const before = file ? decodeText(file.bytes) : "";
    const after = edit(before);
    if (after === before) return;
    writes.push({ path, expected: file?.blob ?? null, content: Buffer.from(after) });
  }

  const lists: ListName[] = [];
  for (const page of source.pages) {
    const name = listIn(source, page);
    if (!name || lists.includes(name)) continue;
    const rules = await ifAvailable(remarks, page.title, () => source.wikitext(page));
    if (rules === null) continue;
    await change(listPath(name), (list) => withRules(list, rules));
    lists.push(name);
  }
  const { name, language } = source.site;
  const values = { name, language, homePage, mediaWikiAnchors: true } as const;
  await change(SETTINGS_PATH, (text) => withSite(text, values, remarks));
  if (writes.length === 0) return lists;
  const note = {
    action: "import",
    summary: "",
    paths: writes.map(({ path }) => path),
    editId: null,
  };
  const message = formatMessage(note, "Import lists and settings");
  const commit = { writes, author: authorOf("Hedgerow"), time: Date.now(), message };
  if ((await content.commit(commit)).status === "committed") return lists;
  throw new ImportStopped("the lists or settings were changed during the import");
}
