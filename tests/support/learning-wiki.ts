import { runUpkeep } from "../../src/upkeep/upkeep.ts";
import { DAY, SECOND } from "../../src/core/clock.ts";
import { savePage } from "../../src/editing/operations/save-page.ts";
import { readPage } from "../../src/wiki/page.ts";
import { testBackend, visitAs } from "./backend.ts";

const COMPILERS = `# Compilers

A compiler turns source code into machine code. It parses the text, checks the types and emits instructions.

The parser builds a tree, which later passes simplify. Register allocation comes last.

- [Download](https://github.com/acme/tool/releases) the tool.
- Its author keeps [a home page](https://annas-notes.example/) with recieved ideas.
- Read [the manual][manual] first.

[manual]: https://docs.acme.example/manual
`;

export const TOPICS = ["Compilers", "Linkers", "Parsers", "Lexers", "Loaders", "Debuggers"];

/** Spam that is polite and that cites its site as a good edit would. */
export const politeSpam = (site, game = "Slope Run") =>
  `Thanks for the detailed explanation. When I need a break I enjoy [${game}](https://${site}/play/online), which the [guide](https://${site}/guide) describes.`;

/** A wiki in this process, with a clock that tests can move and a new address for each stranger. */
export async function learningWiki({ vandal = {}, review = {}, files = {} } = {}) {
  const time = { now: Date.UTC(2026, 0, 7) };
  const pages = Object.fromEntries(TOPICS.map((title) => [`pages/${title}.md`, COMPILERS]));
  const settings = { vandal, review, throttle: { mode: "off" }, links: { sources: [] } };
  const wiki = await testBackend({
    files: { ...pages, ...files },
    settings,
    clock: () => time.now,
  });
  const [moderator, admin] = [await visitAs(wiki, "moderator"), await visitAs(wiki, "admin")];
  let strangers = 0;
  const stranger = () => visitAs(wiki, "anonymous", { address: `198.51.${++strangers}.1` });

  const save = async (title, change, { by, summary = "" } = {}) => {
    time.now += 10 * SECOND;
    const visit = by ?? (await stranger());
    const page = await readPage(wiki, visit.settings, title);
    const edit = { title, text: change(page?.text), summary, baseRevision: page?.revision ?? null };
    const outcome = await savePage(visit, edit);
    await wiki.settled();
    return { ...outcome, editor: visit.editor.name };
  };
  const append = (title, line, options) => save(title, (text) => `${text}\n${line}\n`, options);
  const upkeep = async (days = 0) => {
    time.now += days * DAY;
    // Redis expires keys by the real clock.
    if (days > 0) await wiki.db.redis.del(wiki.db.key("limit:daily-upkeep"));
    await runUpkeep(wiki);
    await wiki.settled();
  };
  await upkeep();
  return { wiki, time, moderator, admin, stranger, save, append, upkeep };
}
