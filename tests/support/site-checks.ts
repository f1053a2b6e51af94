/** The checks on a static site's pages, over files in memory. */
import { blobId } from "../../src/storage/blob-id.ts";
import { inspectChange } from "../../src/wiki/static-site/checks/index.ts";

/** Gives a function that says what becomes of a stranger's text: published, held or refused. */
export function judgeOver(site, files) {
  const entries = Object.keys(files).map((path) => ({
    path,
    blob: blobId(Buffer.from(files[path])),
  }));
  const texts = new Map(entries.map(({ path, blob }) => [blob, String(files[path])]));
  const catalog = { all: async () => entries, text: async (blob) => texts.get(blob) };
  const backend = { catalog, later: () => {} };
  return async (path, after, before = files[path] ?? null) => {
    const change = { path, current: null, before, after };
    const found = await inspectChange(backend, site, [change], { proseOnly: true });
    if (found.status === "refused") return { verdict: "refused", why: found.message };
    return { verdict: found.risks.length > 0 ? "held" : "published", why: found.risks.join(" ") };
  };
}
