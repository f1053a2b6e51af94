import { execFileSync } from "node:child_process";
import { existsSync, globSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { run as runExport } from "../../../src/cli/export.ts";
import { run as runImport } from "../../../src/cli/import.ts";
import { UsageError } from "../../../src/cli/usage-error.ts";
import { openGitStore } from "../../../src/storage/git/store.ts";
import { commitFiles } from "../../support/backend.ts";
import { corpusFile, hasCorpus, NO_CORPUS } from "../../support/corpus.ts";
import { PNG } from "../../support/site.ts";
import { elementsOf } from "../../support/markup.ts";
import { scratchFolders } from "../../support/scratch.ts";
import { startWiki } from "../../support/wiki.ts";

const scratch = scratchFolders();
afterEach(() => vi.restoreAllMocks());

function folderWith(files) {
  const folder = scratch();
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

async function printedBy(command, ...args) {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  vi.spyOn(console, "error").mockImplementation(() => {});
  vi.spyOn(process.stderr, "write").mockImplementation(() => true);
  expect(await command(args)).toBe(0);
  return log.mock.lastCall[0];
}

async function imported(folder, { data = scratch(), flags = [] } = {}) {
  const summary = await printedBy(runImport, folder, "--data", data, ...flags);
  const content = join(data, "content");
  return {
    data,
    summary,
    store: () => openGitStore(content),
    page: (title) => readFileSync(join(content, "pages", `${title}.md`), "utf8"),
    has: (path) => existsSync(join(content, path)),
    commits: () => Number(execFileSync("git", ["-C", content, "rev-list", "--count", "HEAD"])),
  };
}

async function exported(data, folder = scratch()) {
  await printedBy(runExport, folder, "--data", data);
  const read = (file) => elementsOf(readFileSync(join(folder, file), "utf8"));
  return { folder, read, pages: globSync("**/*.html", { cwd: folder }) };
}

/** Follows every address within an exported site as a browser on the file system would. */
function brokenLinks({ folder, read, pages }) {
  return pages.flatMap((file) =>
    read(file)
      .flatMap(({ href, src }) => href ?? src ?? [])
      .map((address) => new URL(address, pathToFileURL(join(folder, file))))
      .filter((url) => url.protocol === "file:" && !existsSync(fileURLToPath(url)))
      .map((url) => `${file}: ${url.href}`),
  );
}

describe("import", () => {
  test("turns a GitHub wiki's links round, finds pages in folders, and leaves code alone", async () => {
    const wiki = await imported(
      folderWith({
        "home.md": [
          "[[the guide|Deep Guide#part]] [[Other Page]] [a](Deep-Guide) [[img/a.png|alt=A cat]]",
          "`[[the guide|Deep Guide]]` [[site|https://a.test]] [[Nowhere]]",
          "[b](https://github.com/Me/Repo/wiki/Other-Page#x) [c](https://github.com/you/else/wiki/Other-Page)",
          "<img src='https://raw.githubusercontent.com/wiki/me/repo/img/a.png'>",
          "",
          "| [[one|Other Page]] |",
          "| - |",
        ].join("\r\n"),
        "Other-Page.md": "",
        "guides/Deep-Guide.md": "",
        "_Sidebar.md": "[[Home]]",
        "img/a.png": PNG,
      }),
    );
    expect(wiki.page("home").split("\r\n")).toEqual([
      "[[guides/Deep-Guide#part|the guide]] [[Other Page]] [a](/wiki/guides/Deep-Guide) ![[img/a.png|A cat]]",
      "`[[the guide|Deep Guide]]` [[https://a.test|site]] [[Nowhere]]",
      "[b](/wiki/Other-Page#x) [c](https://github.com/you/else/wiki/Other-Page)",
      '<img src="/files/img/a.png">',
      "",
      "| [[Other Page\\|one]] |",
      "| - |",
    ]);
    expect(wiki.summary).toMatch(
      /^Imported 4 pages and 1 file .*Unresolved links \(1\):\n {2}home\.md: Nowhere$/s,
    );
    expect([wiki.has("pages/Home.md"), wiki.commits()]).toEqual([false, 2]);
  });

  test("follows an Obsidian vault's shortest paths and embeds", async () => {
    const wiki = await imported(
      folderWith({
        ".obsidian/app.json": "{}",
        ".trash/Old.md": "",
        "Daily/Today.md":
          "[[Plan]] [[Plan#Next step|next]] [[Note]] ![[Pasted image.png|200]] ![[Plan]] [[data.csv]]",
        "Daily/Note.md": "",
        "Work/Note.md": "",
        "Work/Projects/Plan.md": "",
        "Attachments/Pasted image.png": PNG,
        "Attachments/data.csv": "a,b",
        "Attachments/private.key": "unlinked",
      }),
    );
    expect(wiki.page("Daily/Today")).toBe(
      "[[Work/Projects/Plan|Plan]] [[Work/Projects/Plan#Next step|next]] [[Note]] " +
        "![[Attachments/Pasted image.png|200]] ![[Work/Projects/Plan|Plan]] [[Attachments/data.csv|data.csv]]",
    );
    expect(["files/Attachments/data.csv", "files/Attachments/private.key"].map(wiki.has)).toEqual([
      true,
      false,
    ]);
  });

  test("keeps a table whole when a link in it gets a label, however the table is written", async () => {
    const tables = (link) =>
      `a | b\n--|--\n${link} | c\n\n> | a |\n> |---|\n> | ${link} |\n\n- | a |\n  |---|\n  | ${link} |\n`;
    const wiki = await imported(
      folderWith({ "A.md": `${tables("[[Plan]]")}\n[[Plan]]`, "Work/Plan.md": "" }),
    );
    expect(wiki.page("A")).toBe(`${tables("[[Work/Plan\\|Plan]]")}\n[[Work/Plan|Plan]]`);
  });

  test("takes pages and pictures whose names start with a dot, and names what was hidden", async () => {
    const wiki = await imported(
      folderWith({
        "A.md": "[[.NET Core]] ![](.gitbook/assets/a.png) ![](/.attachments/b.png) %%to do%%",
        ".NET-Core.md": "",
        ".gitignore-tips.md": "",
        ".gitbook/assets/a.png": PNG,
        ".attachments/b.png": PNG,
        "._A.md": "",
        ".github/TEMPLATE.md": "",
        ".env": "",
      }),
    );
    expect(wiki.summary).toMatch(/^Imported 3 pages and 2 files/);
    expect(wiki.summary).toMatch(/\.NET-Core\.md: it was a hidden file.*A\.md: it has %%comments/s);
    expect(wiki.summary).not.toContain("Unresolved");
    expect(wiki.page("A")).toContain("![](/files/gitbook/assets/a.png) ![](/.attachments/b.png)");
    expect(["pages/.NET-Core.md", "pages/gitignore-tips.md"].map(wiki.has)).toEqual([true, true]);
  });

  test("follows a docs site's links to its top and under /docs/", async () => {
    const wiki = await imported(
      folderWith({ "README.md": "", "guide/setup.md": "[a](../) [b](/docs/guide/setup#x)" }),
    );
    expect(wiki.page("guide/setup")).toBe("[a](/wiki/README) [b](/wiki/guide/setup#x)");
  });

  test("keeps odd names and texts as they are, and says what it could not take", async () => {
    const same = {
      "🎉  Two  spaces": "---\r\ntitle: [odd: 'yaml\r\n---\r\n[[a b]]\r\n",
      "a b": "",
      "a-b": "\ufeffmarked",
      "C#": "---\nunclosed: yes\n",
      Long: "A line of text.\n".repeat(20_000),
    };
    const folder = folderWith({
      ...Object.fromEntries(Object.entries(same).map(([title, text]) => [`${title}.md`, text])),
      "Cafe\u0301 .markdown": Buffer.from("café", "latin1"),
      "Wide.md": Buffer.from("\ufeff字 wide", "utf16le"),
      "Wide.markdown": "twin",
      "Huge.md": "a".repeat(600_000),
      "Old.mediawiki": "",
    });
    symlinkSync(join(folder, "C#.md"), join(folder, "Link.md"));
    const wiki = await imported(folder);
    for (const [title, text] of Object.entries(same)) expect(wiki.page(title)).toBe(text);
    expect(["Café", "Wide", "Wide (2)"].map(wiki.page)).toEqual(["café", "字 wide", "twin"]);
    expect(wiki.summary).toMatch(
      /Not imported \(3\):\n.*Link\.md.*\n.*Huge\.md.*512 KiB.*\n.*Old\.mediawiki/,
    );
    expect(wiki.summary).toMatch(/much like "a b".*--encoding/s);
  });

  test("run again changes nothing, takes in a changed file, and keeps an edit made in the wiki", async () => {
    const folder = folderWith({ "A.md": "a", "B.md": Buffer.from("cff0e8e2e5f2", "hex") });
    const { data, commits, store, page } = await imported(folder);
    expect((await imported(folder, { data })).summary).toContain("nothing to change");
    expect(commits()).toBe(2);
    await commitFiles(store(), { "pages/A.md": "edited" });
    const { summary } = await imported(folder, { data, flags: ["--encoding", "windows-1251"] });
    expect([page("A"), page("B")]).toEqual(["edited", "Привет"]);
    expect(summary).toContain("pages/A.md was edited in the wiki");
    expect((await imported(folder, { data, flags: ["--overwrite"] })).page("A")).toBe("a");
  });

  test("into a running wiki shows at once, in pages and in search", async () => {
    const running = await startWiki();
    onTestFinished(() => running.stop());
    const textAt = async (path) => (await running.fetch(path)).text();
    await Promise.all([textAt("/"), textAt("/api/search?q=zebra")]);
    await imported(folderWith({ "Home.md": "A zebra", "_Sidebar.md": "Stripes" }), {
      data: running.data,
    });
    expect(await textAt("/")).toMatch(/A zebra.*Stripes/s);
    expect(await textAt("/api/search?q=zebra")).toContain('"title":"Home"');
  });

  test("refuses wrong usage before it makes anything", async () => {
    const [data, folder] = [join(scratch(), "data"), folderWith({ "A.md": "" })];
    const wrong = [
      [],
      [join(folder, "none")],
      [join(folder, "A.md")],
      [scratch()],
      [folder, "--wikilinks", "x"],
      [folder, "--encoding", "x"],
    ];
    for (const args of wrong)
      await expect(runImport([...args, "--data", data])).rejects.toThrow(UsageError);
    await expect(runExport([scratch(), "--data", data])).rejects.toThrow(UsageError);
    expect(existsSync(data)).toBe(false);
  });
});

test("export writes a site that works from a disk, and later removes only its own files", async () => {
  const wiki = await imported(
    folderWith({
      "Home.md": "[[F/What?]] [[C#]] [[Old#part]] [[Nowhere]] ![a](a.png) [s](/special/random)",
      "F/What?.md": "[[Home]] ![a](../a.png)\n# Part",
      "C#.md": "upper",
      "c#.md": "lower",
      "Old.md": "#REDIRECT [[F/What?]]",
      "_Sidebar.md": "[[C#]]",
      "a.png": PNG,
    }),
  );
  const site = await exported(wiki.data, folderWith({ CNAME: "wiki.test" }));
  expect(brokenLinks(site)).toEqual([]);
  expect(site.read("index.html").flatMap(({ href, src }) => href ?? src ?? [])).toEqual(
    expect.arrayContaining([
      "style.css",
      "wiki/C%23.html",
      "wiki/F/What_.html#part",
      "files/a.png",
    ]),
  );
  expect(site.read("wiki/Old.html").map(({ content }) => content)).toContain("0; url=F/What_.html");
  expect(new Set(site.pages.map((file) => file.toLowerCase())).size).toBe(site.pages.length);

  await commitFiles(wiki.store(), { "pages/Old.md": null });
  await exported(wiki.data, site.folder);
  expect(["wiki/Old.html", "CNAME"].map((file) => existsSync(join(site.folder, file)))).toEqual([
    false,
    true,
  ]);
  await expect(
    runExport([folderWith({ "index.html": "mine" }), "--data", wiki.data]),
  ).rejects.toThrow(/not from an earlier export/);
});

test("a real GitHub wiki arrives with all pages, its sidebar, its images and every link that has a target", async ({
  skip,
}) => {
  skip(!hasCorpus, NO_CORPUS);
  const folder = scratch();
  execFileSync("tar", ["-xzf", corpusFile("typescript-wiki.tar.gz"), "-C", folder]);
  const wiki = await imported(folder);
  const sources = globSync("**/*.*", { cwd: folder }).filter((file) => /\.(md|png)$/i.test(file));
  expect(wiki.summary).toMatch(/^Imported 80 pages/);
  expect(
    sources.filter((file) => !wiki.has(`${file.endsWith(".md") ? "pages" : "files"}/${file}`)),
  ).toEqual([]);

  const site = await exported(wiki.data);
  expect(brokenLinks(site)).toEqual([]);
  const shown = site.pages.flatMap((file) =>
    site.read(file).map((element) => ({ ...element, file })),
  );
  const withMissing = new Set(
    shown.filter((element) => element.class === "missing").map(({ file }) => file),
  );
  // These name files that the wiki itself does not have.
  expect([...withMissing].map((file) => file.replace(/^.*[/-]|\.html$/g, "")).sort()).toEqual([
    "Checker",
    "Completions",
    "Parser",
    "README",
    "Scanner",
    "input",
  ]);
  expect(shown.filter(({ src }) => src?.includes("githubusercontent.com/wiki/"))).toEqual([]);
  expect(site.read("index.html").map(({ href }) => href)).toContain(
    "wiki/Standalone-Server-(tsserver).html",
  );
});
