import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { sessionIn } from "../../support/accounts.ts";
import { edit, send, storedText, UNDEFENDED, view } from "../../support/site.ts";
import { startWiki, type Wiki } from "../../support/wiki.ts";

const admin = { admin: true };
const MARKUP = `<img src=x onerror=alert(1)> & "q"`;
const data = mkdtempSync(join(tmpdir(), "hedgerow-reading-"));
let wiki: Wiki;

/** One git process makes all 52 revisions. */
function seedLongHistory(folder: string) {
  const commits = Array.from({ length: 52 }, (_, index) => {
    const words = `data <<END\nStep ${index + 1}.\nEND\n`;
    return `commit refs/heads/main\ncommitter Ann <ann@example.org> ${1e9 + index} +0000\n${words}M 644 inline pages/Long.md\n${words}`;
  });
  execFileSync("git", ["init", "--quiet", "--initial-branch=main", folder]);
  execFileSync("git", ["fast-import", "--quiet"], { cwd: folder, input: commits.join("") });
  execFileSync("git", ["reset", "--quiet", "--hard"], { cwd: folder });
}

beforeAll(async () => {
  const many = Array.from({ length: 310 }, (_, index) => [`Many/${index + 1}`, "A sapling."]);
  seedLongHistory(join(data, "content"));
  wiki = await startWiki({
    data,
    settings: UNDEFENDED,
    pages: {
      Home: "Front.",
      Oak: "# Oak\n\n## Bark\n\n## Leaves\n\n### Lobes\n\n## Acorns",
      Ping: "#REDIRECT [[Pong]]",
      Pong: "#REDIRECT [[Ping]]",
      Dangling: "#REDIRECT [[Later]]",
      Acorn: "#REDIRECT [[Oak#Acorns]]",
      Quercus: "#REDIRECT [[Oak]]",
      Twice: "#REDIRECT [[Quercus]]",
      Arabic: "هذه صفحة باللغة العربية",
      ...Object.fromEntries(many),
    },
  });
});
afterAll(async () => {
  await wiki.stop();
  rmSync(data, { recursive: true });
});

const isHit = ({ headers }) => /; hit/.test(headers.get("cache-status"));

describe("an article", () => {
  test("is cached, has no script, and is the same bytes for everyone", async () => {
    const cookie = await sessionIn(wiki, "moderator");
    const signedIn = await view(wiki, "/wiki/Oak", { headers: { cookie } });
    await send(wiki, "/special/purge?title=Oak", {});
    const anonymous = await view(wiki, "/wiki/Oak");

    expect(isHit(anonymous)).toBe(false);
    expect(anonymous.html).toBe(signedIn.html);
    expect(anonymous.all("script")).toEqual([]);
    expect(isHit(await view(wiki, "/wiki/Oak?utm_source=anything"))).toBe(true);
  });

  test("marks every link to an expensive page nofollow", async () => {
    for (const path of ["/wiki/Oak", "/wiki/Many/1", "/wiki/Missing", "/info/Oak"]) {
      const expensive = (await view(wiki, path))
        .all("a")
        .filter(({ href }) => /^\/(edit|history|diff|revision|special)\//.test(href));
      expect(expensive.length).toBeGreaterThan(3);
      expect(expensive.filter(({ rel }) => !rel?.includes("nofollow"))).toEqual([]);
    }
  });

  test("lists its headings, and runs right to left when its text does", async () => {
    expect((await view(wiki, "/wiki/Oak")).link("Lobes").href).toBe("#lobes");
    expect((await view(wiki, "/wiki/Arabic")).html).toContain('dir="rtl"');
  });

  test("shows a sidebar and a footer as soon as they are written", async () => {
    await view(wiki, "/");
    await edit(wiki, "/edit/_Sidebar", "- [[Oak|The oak]]", admin);
    await edit(wiki, "/edit/_Footer", "Shared under a free licence.", admin);
    const home = await view(wiki, "/");
    expect(home.link("The oak").href).toBe("/wiki/Oak");
    expect(home.text).toContain("Shared under a free licence.");
  });

  test("that is missing is a 404 until someone writes it", async () => {
    expect((await view(wiki, "/wiki/Ash")).status).toBe(404);
    await edit(wiki, "/edit/Ash", "A tree.");
    expect((await view(wiki, "/wiki/Ash")).status).toBe(200);
  });
});

describe("a redirect", () => {
  test("shows its target, through other redirects, and says so", async () => {
    const page = await view(wiki, "/wiki/Twice");
    expect(page.heading).toBe("Oak");
    expect((await view(wiki, page.link("Twice").href)).text).toContain("Redirects to Quercus");
  });

  test("to a heading sends the reader there", async () => {
    expect(await view(wiki, "/wiki/Acorn")).toMatchObject({
      status: 302,
      location: "/wiki/Oak#acorns",
    });
  });

  test("that loops is shown as itself", async () => {
    expect(await view(wiki, "/wiki/Ping")).toMatchObject({ status: 200, heading: "Ping" });
  });

  test("to a missing page follows once that page is written, and after each edit to it", async () => {
    expect((await view(wiki, "/wiki/Dangling")).heading).toBe("Dangling");
    for (const text of ["Now here.", "Now changed."]) {
      await edit(wiki, "/edit/Later", text);
      expect((await view(wiki, "/wiki/Dangling")).text).toContain(text);
    }
  });
});

describe("lists of pages", () => {
  test("all pages come in natural order, by folder and in parts", async () => {
    const first = await view(wiki, (await view(wiki, "/wiki/Many/1")).link("Many/").href);
    expect(first.text).toContain("310 pages Many/1 Many/2 Many/3");
    const second = await view(wiki, first.link("Next").href);
    expect(second.text).toMatch(/pages Many\/301 .*Many\/310 Previous$/);
  });

  test("search results come in parts, and a free title can be created", async () => {
    const first = await view(wiki, "/special/search?q=sapling");
    expect(first.all("mark")).toHaveLength(20);
    expect(first.link("Create a page with this title").href).toBe("/edit/sapling");
    expect((await view(wiki, first.link("Next").href)).all("h2")[0].text).not.toBe(
      first.all("h2")[0].text,
    );
  });

  test("backlinks name the redirects too", async () => {
    expect((await view(wiki, "/special/backlinks?title=Oak")).text).toContain("Quercus redirect");
  });

  test("a random page exists", async () => {
    const { status, location } = await view(wiki, "/special/random");
    expect(status).toBe(302);
    expect((await view(wiki, location)).status).toBeLessThan(400);
  });

  test("the sitemap and the feed follow a save", async () => {
    const read = async (path) => (await wiki.fetch(path)).text();
    await Promise.all([read("/sitemap.xml"), read("/feed.atom")]);
    await edit(wiki, "/edit/Q%26A's", "Answers.", { summary: "<b>\uffff" });
    expect(await read("/sitemap.xml")).toContain(`<loc>${wiki.url}/wiki/Q%26A&#39;s</loc>`);
    expect(await read("/feed.atom")).toMatch(
      /<title>Q&#38;A&#39;s<\/title>.*<summary>&#60;b&#62;<\/summary>/,
    );
  });
});

describe("history", () => {
  test("is paged, newest first", async () => {
    const first = await view(wiki, "/history/Long");
    expect(first.text).toMatch(/Step 52\..*Step 3\./);
    expect((await view(wiki, first.link("Older").href)).text.match(/Step \d+/g)).toEqual([
      "Step 2",
      "Step 1",
    ]);
    expect((await view(wiki, "/special/recent-changes")).link("Older")).toBeDefined();
  });

  test("compares revisions from before and after a move", async () => {
    await edit(wiki, "/edit/Sloe", "A sour fruit.");
    await send(wiki, "/special/move?title=Sloe", { to: "Blackthorn" }, admin);
    await edit(wiki, "/edit/Blackthorn", "A bitter fruit.");
    const revisions = (await view(wiki, "/history/Blackthorn"))
      .all("input")
      .filter(({ name }) => name === "from")
      .map(({ value }) => value);

    const diff = await view(wiki, `/diff/Blackthorn?from=${revisions[2]}&to=${revisions[0]}`);
    expect([diff.all("del")[0].text, diff.all("ins")[0].text]).toEqual(["sour", "bitter"]);
    expect((await view(wiki, `/diff/Blackthorn?to=${revisions[1]}`)).text).toContain(
      "No difference.",
    );
  });

  test("opening a form for an action changes nothing", async () => {
    await edit(wiki, "/edit/Holly", "Prickly.");
    await edit(wiki, "/edit/Holly", "Very prickly.", admin);
    const history = await view(wiki, "/history/Holly", admin);
    for (const href of [
      history.link("Undo").href,
      history.link("Roll back").href,
      "/special/delete?title=Holly",
    ]) {
      expect((await view(wiki, href, admin)).status).toBe(200);
    }
    expect(await storedText(wiki, "Holly")).toBe("Very prickly.");
    expect((await view(wiki, "/history/Holly")).link("Roll back")).toBeUndefined();
  });
});

test("a title, a summary or a query is text on every page that shows it", async () => {
  const title = encodeURIComponent(MARKUP);
  await edit(wiki, `/edit/${title}`, `\`${MARKUP}\``, { summary: MARKUP });
  const revision = wiki.git("rev-parse", "HEAD");
  const titled = ["wiki", "edit", "info", "history", "diff"].map((route) => `/${route}/${title}`);
  const special = [
    "recent-changes?",
    "search?q=",
    "all-pages?prefix=",
    "backlinks?title=",
    "move?title=",
    "rollback?title=Oak&editor=",
  ];
  for (const path of [
    ...titled,
    `/revision/${title}?id=${revision}`,
    ...special.map((start) => `/special/${start}${title}`),
  ]) {
    const page = await view(wiki, path, admin);
    expect(page.text, path).toContain(MARKUP);
    expect(
      page.all("img").map(({ src }) => src),
      path,
    ).toEqual(["/favicon.svg"]);
  }
});

test.each([
  ["/nowhere", 404],
  ["/wiki/.git", 400],
  ["/info/Missing", 404],
  ["/history/Missing", 404],
  ["/diff/Oak?from=12&to=13", 404],
  [`/diff/Oak?to=${"0".repeat(40)}`, 404],
  ["/revision/Oak?id=--all", 404],
  ["/special/held?id=unknown", 404],
  ["/special/backlinks", 400],
  ["/special/new-page?title=..", 400],
  ["/special/delete?title=Oak", 401],
  ["/special/upload", 401],
])("%s is a page of the wiki with status %i", async (path, status) => {
  const page = await view(wiki, path);
  expect(page.status).toBe(status);
  expect(page.heading).not.toBe("");
});
