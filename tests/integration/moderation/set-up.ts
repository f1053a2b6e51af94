import { savePage } from "../../../src/editing/operations/save-page.ts";
import { readPage } from "../../../src/wiki/page.ts";
import { testBackend, visitAs } from "../../support/backend.ts";

export const TEXT =
  "Hawthorn flowers in May.\n\nBlackthorn flowers in March.\n\nHazel has catkins.\n";
const files = { "pages/Hedges.md": TEXT, "pages/Ditches.md": "Ditches drain fields.\n" };

export const UNSCORED = { vandal: { mode: "off" } };

export async function setUp(settings = {}, options = {}) {
  const wiki = await testBackend({ files, settings, ...options });
  const [stranger, moderator] = [
    await visitAs(wiki, "anonymous"),
    await visitAs(wiki, "moderator"),
  ];
  const read = (title = "Hedges") => readPage(wiki, moderator.settings, title);
  const edit = async (visit, change, title = "Hedges") => {
    const page = await read(title);
    return savePage(visit, {
      title,
      text: change(page?.text ?? ""),
      baseRevision: page?.revision ?? null,
    });
  };
  const text = async (title) => (await read(title))?.text ?? null;
  return {
    wiki,
    stranger,
    moderator,
    edit,
    text,
    commits: () => Number(wiki.git("rev-list", "--count", "HEAD")),
  };
}
