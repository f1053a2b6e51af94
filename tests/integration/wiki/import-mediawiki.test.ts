import { spawnSync } from "node:child_process";
import { globSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { run } from "../../../src/cli/import.ts";
import { openGitStore } from "../../../src/storage/git/store.ts";
import { commitFiles } from "../../support/backend.ts";
import { firstFew, status } from "../../support/fault-proxy.ts";
import { heading, link, redirect, startMediaWikiApi } from "../../support/mediawiki-api.ts";
import { scratchFolders } from "../../support/scratch.ts";
import { PNG } from "../../support/site.ts";
import { gitIn } from "../../support/stores.ts";

const scratch = scratchFolders();
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

const ADDRESS = "192.0.2.7";
const PAGES = {
  "Oak tree": [
    { html: "<p>An oak.</p>", comment: "Start" },
    { html: "<p>Spam.</p>", user: ADDRESS },
    { html: null },
    {
      html: `${heading("Uses")}<p>Beams.</p>${heading("Uses", "Uses_2")}<p>Casks.</p>`,
      user: "Bob",
      comment: `rv ${ADDRESS}, as of 0.4.17.1`,
      categories: ["Big_trees"],
    },
  ],
  "Oak Tree": "<p>A pub.</p>",
  Ash: `<p>${link("Quercus#Uses_2", "casks")} ${link("A//b")} ${link("Template:Note")}</p>
    <p><a class="image" href="/wiki/File:A_leaf.png"><img src="/images/thumb/a/ab/A_leaf.png/90px-A_leaf.png" width="90"></a></p>`,
  ASH: redirect("Ash"),
  Quercus: redirect("Oak tree"),
  Timber: redirect("Oak tree#Uses"),
  "A//b": "<p>Odd.</p>",
  "Talk:Ash": `<p>Ping 10.0.0.1. ${link(`Special:Contributions/${ADDRESS}`, ADDRESS)}</p>`,
  [`User talk:${ADDRESS}`]: "<p>Stop.</p>",
  "Template:Note": "<p>Note</p>",
  "MediaWiki:Sidebar": [
    {
      html: "",
      content: "* navigation\n** mainpage|mainpage\n** helppage|help\n** Ash|Ashes\n* SEARCH",
    },
  ],
  "Template:Unused": "<p>Unused</p>",
  "MediaWiki:Spam-blacklist": [{ html: "", content: "\\bpills\\.example\\b" }],
};

async function oldWiki(pages = PAGES) {
  const wiki = await startMediaWikiApi(pages, { files: ["A_leaf.png"] });
  onTestFinished(() => wiki.close());
  return wiki;
}

async function imported(from, data, ...flags) {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  vi.spyOn(console, "error").mockImplementation(() => {});
  vi.spyOn(process.stderr, "write").mockImplementation(() => true);
  await run(["--mediawiki", from, "--data", data, ...flags]);
  const content = join(data, "content");
  const file = (path) => readFileSync(join(content, path), "utf8");
  const page = (title) => file(`pages/${title}.md`);
  return { summary: log.mock.lastCall[0], content, file, page, git: gitIn(content) };
}

const rendered = ({ requests }) => requests.filter(({ path }) => path.includes("action=parse"));

describe("from an API", () => {
  test("brings pages, redirects, categories, files, lists and the front page", async () => {
    const wiki = await oldWiki();
    const data = scratch();
    const { page, file, summary, content } = await imported(wiki.api, data);
    expect(page("Oak tree")).toBe(
      '---\ntags: ["Big trees"]\n---\n\n## Uses\n\nBeams.\n\n## Uses\n\nCasks.\n',
    );
    expect(page("Ash")).toBe(
      "[[Quercus#uses-1|casks]] [[A∕∕b|A//b]] [[Template:Note]]\n\n![[A leaf.png|90]]\n",
    );
    expect(page("Timber")).toBe("#REDIRECT [[Oak tree#Uses]]\n");
    expect(page("Oak_Tree")).toBe("#REDIRECT [[Oak Tree]]\n");
    expect(page("Category:Big trees")).toBe("\n");
    expect(page("_Sidebar")).toBe("**Navigation**\n\n- [[Oak tree]]\n- [[Ash|Ashes]]\n");
    expect(page("Template:Note")).toBe("Note\n");
    expect(readFileSync(join(content, "files/A leaf.png"))).toEqual(PNG);
    expect(file("lists/spam-blacklist.txt")).toMatch(/spam\\\.example[^]*\n\\bpills/);
    expect(JSON.parse(file("settings.json")).site).toEqual({
      name: "Woods",
      language: "de",
      homePage: "Oak tree",
      mediaWikiAnchors: true,
    });
    expect(summary).toContain("left behind (1):\n  Template:Unused");
    expect(globSync("import-*", { cwd: data })).toEqual([]);
  });

  test("commits each revision once, with no editor's address, and keeps later edits", async () => {
    const wiki = await oldWiki();
    const data = scratch();
    const { git, summary, content, page } = await imported(wiki.api, data, "--history");
    const log = git("log", "--format=%an %as %s", "--", "pages/Oak tree.md").trim().split("\n");
    const pseudonym = log[1].split(" ")[0];
    expect(pseudonym).toMatch(/^Anon-/);
    expect(log).toEqual([
      `Bob 2020-01-04 Edit Oak tree: rv ${pseudonym}, as of 0.4.17.1`,
      `${pseudonym} 2020-01-02 Edit Oak tree`,
      "Alice 2020-01-01 Create Oak tree: Start",
    ]);
    expect(git("log", "-p")).not.toContain(ADDRESS);
    expect(page("Talk:Ash")).toContain(`Ping 10.0.0.1. [${pseudonym}]`);
    expect(summary).toContain("Oak tree, revision 3: the wiki says: It is hidden.");

    await commitFiles(openGitStore(content), { "pages/Ash.md": "Mine\n" });
    wiki.add("Ash", { html: "<p>Theirs</p>" });
    wiki.add("Oak Tree", { html: "<p>An inn.</p>" });
    const before = git("rev-parse", "HEAD").trim();
    const again = await imported(wiki.api, data, "--history");
    expect([page("Ash"), page("Oak Tree")]).toEqual(["Mine\n", "An inn.\n"]);
    expect(git("log", "--format=%s", `${before}..`).trim()).toBe("Edit Oak Tree");
    expect(again.summary).toContain("Ash: pages/Ash.md was edited in the wiki");
  });

  test("waits when asked to, and goes on where it was stopped", async () => {
    const wiki = await oldWiki();
    const data = scratch();
    const lagged = () =>
      Response.json({ error: { code: "maxlag" } }, { headers: { "retry-after": "1" } });
    const lagOnce = firstFew(1, () => true, lagged);
    wiki.inject((request) =>
      rendered(wiki).length > 3 ? status(429, { "retry-after": "3600" }) : lagOnce(request),
    );
    await expect(imported(wiki.api, data)).rejects.toThrow(/3600 seconds.*same command/);
    expect(wiki.requests[1].path).toBe(wiki.requests[0].path);
    for (const { path, headers } of wiki.requests) {
      expect(path).toContain("maxlag=5");
      expect(headers["user-agent"]).toMatch(/^Hedgerow-import/);
    }
    const fetched = rendered(wiki)
      .slice(0, 3)
      .map(({ path }) => path);
    wiki.inject(null);
    wiki.requests.length = 0;
    expect((await imported(wiki.api, data)).page("Oak Tree")).toBe("A pub.\n");
    expect(rendered(wiki).filter(({ path }) => fetched.includes(path))).toEqual([]);
  });

  const html = (text, code = 200) =>
    new Response(text, { status: code, headers: { "content-type": "text/html" } });
  test.each([
    ["asks for a login", () => html('<form><input type="password"></form>')],
    ["asks for a login", () => Response.json({ error: { code: "readapidenied" } })],
    ["a bot challenge", () => html("<title>Just a moment...</title>", 503)],
    ["is not a MediaWiki API", () => Response.json({ hello: "world" })],
    ["/real/api.php", () => html('<link rel="EditURI" href="/real/api.php?action=rsd">')],
  ])("says what answered in its place: %s", async (message, reply) => {
    const wiki = await oldWiki({});
    wiki.inject(reply);
    await expect(imported(wiki.api, scratch())).rejects.toThrow(message);
    expect(wiki.requests).toHaveLength(1);
  });
});

describe("from a dump", () => {
  const page = (title, text) =>
    `<page><title>${title}</title><revision><timestamp>2020-01-01T00:00:00Z</timestamp><contributor><ip>${ADDRESS}</ip></contributor><text>${text.replaceAll("<", "&lt;")}</text></revision></page>`;
  const DUMP = `<mediawiki xml:lang="de"><siteinfo><base>https://old.example/wiki/Oak</base>
    <namespaces><namespace key="14">Kategorie</namespace></namespaces></siteinfo>
    ${page("Oak", `{{Stub}}An [[ash]].<ref name="a">Book</ref><ref name="a" /> <nowiki>{{Not}}</nowiki> [[User talk:${ADDRESS}|${ADDRESS}]]\n{|\n! colspan="2" | Both\n|-\n| left\n| right\n|}\n[[Kategorie:Trees]]`)}
    ${page("Ash", "#WEITERLEITUNG [[Oak]]")}</mediawiki>`;

  function dumpWith(content) {
    const file = join(scratch(), "dump.xml");
    writeFileSync(file, content);
    return file;
  }

  test.skipIf(spawnSync("pandoc", ["--version"]).error)(
    "converts with pandoc, and lists the lost templates",
    async () => {
      const wiki = await imported(
        dumpWith(gzipSync(DUMP.replaceAll("\n", "\r"))),
        scratch(),
        "--history",
      );
      expect(wiki.page("Oak")).toMatch(
        /^---\ntags: \["Trees"\]\n---\n\nAn \[\[Ash\|ash\]\]\.\[\^1\]/,
      );
      expect(wiki.page("Oak")).toMatch(/left[^]*right[^]*\[\^2\]: Book/);
      expect(wiki.page("Ash")).toBe("#REDIRECT [[Oak]]\n");
      expect(wiki.summary).toContain("(1):\n  {{Stub}} in 1 page");
      expect(wiki.git("log", "-p")).not.toContain(ADDRESS);
      expect(JSON.parse(wiki.file("settings.json")).site.homePage).toBe("Oak");
    },
  );

  test.each([
    ["is cut short", DUMP.slice(0, -20)],
    ["is not a MediaWiki XML dump", "<html></html>"],
    ["is not a MediaWiki XML dump", ""],
    ["unpack", "BZh91AY"],
    ["cannot read", gzipSync(DUMP).subarray(0, 100)],
    ["needs pandoc. Install it", DUMP],
  ])("refuses what it cannot convert: %s", async (message, content) => {
    vi.stubEnv("PATH", scratch());
    await expect(imported(dumpWith(content), scratch())).rejects.toThrow(message);
  });
});
