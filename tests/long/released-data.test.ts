import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { cookieFrom, postForm } from "../support/accounts.ts";
import { corpusFile, hasCorpus, NO_CORPUS } from "../support/corpus.ts";
import { hedgerow } from "../support/operator.ts";
import { scratchFolders } from "../support/scratch.ts";
import { view } from "../support/site.ts";
import { gitIn } from "../support/stores.ts";
import { startWiki } from "../support/wiki.ts";

const newFolder = scratchFolders();
const MOVED = encodeURI("Wasser/Teich 池");
const HELD_ID = "62657d54e9def92072ea790edbeb2f2d";

/** A data folder as release 0805d32 left it, with that release's backup of it inside. */
function unpackRelease() {
  const folder = newFolder();
  execFileSync("tar", ["-xzf", corpusFile("../releases/0805d32.tar.gz"), "-C", folder]);
  return folder;
}

async function restoreIntoClone(release) {
  const data = newFolder();
  gitIn(release)("clone", "--quiet", "content", join(data, "content"));
  const restored = await hedgerow(release, ["restore", "backup.json", "--data", data]);
  expect(restored).toMatchObject({ code: 0, stderr: "" });
  return data;
}

test.for([
  ["data folder", (release) => release],
  ["backup", restoreIntoClone],
])("the %s of release 0805d32 opens whole, and its wiki goes on", async ([, open], { skip }) => {
  skip(!hasCorpus, NO_CORPUS);
  const release = unpackRelease();
  const releasedHead = gitIn(join(release, "content"))("rev-parse", "HEAD");
  const wiki = await startWiki({ data: await open(release) });
  onTestFinished(wiki.stop);
  expect(wiki.git("rev-parse", "HEAD")).toBe(releasedHead);

  const signedIn = await postForm(wiki, "/login", {
    name: "Hazel",
    password: "a long pass phrase 42",
  });
  const hazel = { headers: { cookie: cookieFrom(signedIn), origin: wiki.url } };
  const call = async (path, init = hazel) => (await wiki.fetch(`/api/${path}`, init)).json();
  const append = async (title, line, init) => {
    const { text, revision } = await call(`pages/${title}`);
    const json = { text: `${text}\n${line}\n`, baseRevision: revision };
    return call(`pages/${title}`, { method: "PUT", json, ...init });
  };
  expect(await call("me")).toMatchObject({
    name: "Hazel",
    groups: expect.arrayContaining(["moderator"]),
  });

  // Pages, their history, the redirect of a move, an upload and the settings.
  const hedges = await view(wiki, "/wiki/Hedges", hazel);
  expect(hedges.text).toContain("Hedges shelter birds and voles.");
  expect(hedges.all("title")[0].text).toContain("Kept wiki");
  expect((await view(wiki, "/history/Hedges", hazel)).text).toMatch(/Anon-tawny-stoat-ef4b9a/);
  expect((await view(wiki, "/special/search?q=newts", hazel)).text).toContain("Teich 池");
  expect((await call("pages/Pond")).text).toContain("#REDIRECT [[Wasser/Teich 池]]");
  expect((await wiki.fetch("/files/seal.png", hazel)).headers.get("content-type")).toBe(
    "image/png",
  );
  expect(await call("settings", { admin: true })).toMatchObject({
    vandal: { holdThreshold: 0.4 },
    throttle: { limits: { edit: { newbie: [20, 600] } } },
  });

  // The list, the block and the protection are in force.
  const refusalOf = async (title, line, ip) => (await append(title, line, { ip })).error?.code;
  expect(await refusalOf("Hedges", "See https://kept.test/.", "192.0.2.1")).toBe("spam-link");
  expect(await refusalOf("Hedges", "Wrens nest in them.", "203.0.113.77")).toBe("blocked");
  expect(await refusalOf("Home", "Wrens nest here.", "192.0.2.2")).toBe("protected");

  // The secret is the same, so the author of the held edit keeps their pseudonym.
  const { name: author } = await call("me", { ip: "2001:db8:1002::1" });
  expect((await call("admin/held")).held).toMatchObject([
    { id: HELD_ID, title: "Emptied", author },
  ]);
  expect((await view(wiki, "/admin/review", hazel)).text).toContain("Blanks the page");
  await call("admin/approve", { ...hazel, method: "POST", json: { id: HELD_ID } });
  expect((await call(`edits/${HELD_ID}`)).state).toBe("published");
  expect(wiki.git("show", "HEAD:pages/Emptied.md")).toBe("");

  expect((await append(MOVED, "So do frogs.", hazel)).status).toBe("saved");
  expect(wiki.git("log", "--format=%an", `${releasedHead}..`)).toBe(`Hazel\n${author}`);
});
