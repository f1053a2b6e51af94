import { afterAll, beforeAll, expect, test } from "vitest";
import { followProposals } from "../../../src/editing/proposals/follow.ts";
import { drainOutbox } from "../../../src/editing/queue/outbox.ts";
import { catchUp } from "../../../src/editing/catch-up.ts";
import { readForChange } from "../../../src/editing/learning/stored-state.ts";
import { StoreUnavailable } from "../../../src/storage/content-store.ts";
import { callApi, testBackend } from "../../support/backend.ts";
import { startGitHub } from "../../support/github.ts";
import { lazyStore } from "../../../src/storage/lazy-store.ts";

const TEXT = "The kettle boils water.\n";
const PROTECTION = {
  required_status_checks: null,
  enforce_admins: true,
  required_pull_request_reviews: { required_approving_review_count: 0 },
  restrictions: null,
};

let github;
beforeAll(async () => void (github = await startGitHub()));
afterAll(() => github.close());

async function protectedSite(site = {}, settings = {}) {
  const repository = await github.repository();
  const api = (method, path, data) => github.api(method, repository.path + path, data);
  const wiki = await testBackend({
    content: lazyStore(async () => repository.open()),
    files: { "pages/Kettle.md": TEXT },
    settings: { site: { publishing: "pull-request", ...site }, ...settings },
  });
  await api("PUT", "/branches/main/protection", PROTECTION);
  const baseRevision = (await callApi(wiki, "GET", "/api/pages/Kettle")).body.revision;
  return {
    wiki,
    api,
    save: (line, { summary, ip } = {}) =>
      callApi(wiki, "PUT", "/api/pages/Kettle", {
        json: { text: `${TEXT}\n${line}\n`, summary, baseRevision },
        ip,
      }),
    pulls: () => api("GET", "/pulls?state=all"),
    branches: async () => (await api("GET", "/branches")).map(({ name }) => name),
    stateOf: async (id) => (await callApi(wiki, "GET", `/api/edits/${id}`)).body,
    tally: async () => (await readForChange(wiki.db)).state.notes.tally,
  };
}

test("a save sent twice makes one pull request, in the editor's name, that mentions nobody", async () => {
  const { wiki, api, save, pulls, stateOf } = await protectedSite();
  const send = () => save("It holds one litre.", { summary: "Thanks @octocat, fixes #1" });
  const [first, second] = await Promise.all([send(), send()]);
  const [pull, ...others] = await pulls();
  expect(others).toEqual([]);
  expect(first).toMatchObject({ status: 202, body: { status: "proposed", url: pull.html_url } });
  expect(second.body).toEqual(first.body);
  expect(await stateOf(first.body.id)).toMatchObject({ state: "proposed", url: pull.html_url });

  const commit = await api("GET", `/git/commits/${pull.head.sha}`);
  expect(commit.author.name).toBe((await callApi(wiki, "GET", "/api/me")).body.name);
  expect(pull.title + pull.body + commit.message).not.toMatch(/@\w|#\d|192\.0\.2/);
  expect(Buffer.from((await wiki.content.read("pages/Kettle.md")).bytes).toString()).toBe(TEXT);

  // As if the function had died before it noted the pull request.
  await wiki.db.redis.del(wiki.db.key("proposals"));
  expect((await send()).body).toEqual(first.body);
  expect(await pulls()).toHaveLength(1);
});

test("a merge and a close reach their editors, teach the model once and remove the branches", async () => {
  const { wiki, api, save, branches, stateOf, tally } = await protectedSite();
  const good = (await save("It holds one litre.")).body;
  const bad = (await save("It holds two litres.", { ip: "198.51.100.2" })).body;
  await api("PUT", "/pulls/1/merge", {});
  await api("PATCH", "/pulls/2", { state: "closed" });
  await Promise.all([followProposals(wiki), followProposals(wiki)]);
  expect(await stateOf(good.id)).toMatchObject({ state: "published", url: good.url });
  expect(await stateOf(bad.id)).toMatchObject({ state: "rejected", url: bad.url });
  expect(await tally()).toMatchObject({ passedGood: 1, passedBad: 1 });
  expect(await branches()).toEqual(["main"]);
  await catchUp(wiki);
  expect((await callApi(wiki, "GET", "/api/pages/Kettle")).body.text).toContain("one litre");
});

test("over the cap an edit is held, with no branch until it is approved", async () => {
  const { wiki, api, save, branches, stateOf } = await protectedSite({ maxPullRequests: 2 });
  await save("It holds one litre.");
  const { id, status } = (await save("It is made of steel.")).body;
  expect(status).toBe("held");
  expect((await save("It whistles.", { ip: "198.51.100.2" })).body.status).toBe("proposed");
  expect((await save("It has a lid.", { ip: "203.0.113.3" })).body.status).toBe("held");
  expect(await branches()).toHaveLength(3);

  const approve = (id) =>
    callApi(wiki, "POST", "/api/admin/approve", { json: { id }, admin: true });
  expect((await approve(id)).status).toBe(409);
  await api("PATCH", "/pulls/1", { state: "closed" });
  await followProposals(wiki);
  expect((await approve(id)).body.status).toBe("proposed");
  expect((await stateOf(id)).state).toBe("proposed");

  // The close taught the model, which now holds the same edit. Approving it opens nothing new.
  const again = (await save("It holds one litre.")).body;
  expect(again.status).toBe("held");
  expect((await approve(again.id)).body.error.message).toContain("was closed");
});

test("a moderator's remedy that is only proposed says so", async () => {
  const { wiki, api, save } = await protectedSite({}, { vandal: { mode: "log" } });
  await save("See [the maker](https://kettles.example/).");
  await api("PUT", "/pulls/1/merge", {});
  await catchUp(wiki);
  const editor = (await callApi(wiki, "GET", "/api/me")).body.name;
  const post = async (path, json) =>
    (await callApi(wiki, "POST", `/api/admin/${path}`, { json, admin: true })).body;
  expect(await post("remove-links", { site: "kettles.example" })).toMatchObject({
    status: "proposed",
    url: expect.stringMatching(/2$/),
  });
  expect(await post("clean-up", { editor })).toMatchObject({
    revision: null,
    url: expect.stringMatching(/3$/),
  });
});

test("vandalism makes no branch, and a list that the branch declines is proposed", async () => {
  const { wiki, save, branches } = await protectedSite();
  expect((await save("YOU ALL SUCK, STUPID IDIOTS!!! poop poop lol")).body.status).toBe("held");
  expect(await branches()).toEqual(["main"]);
  const list = { body: "spam\\.example\n", admin: true };
  const { body } = await callApi(wiki, "PUT", "/api/lists/spam-blacklist", list);
  expect(body.status).toBe("proposed");
});

test("an edit that waited out an outage is proposed, not committed", async () => {
  const { wiki, save, pulls, stateOf } = await protectedSite();
  const pullRequests = wiki.content.pullRequests.bind(wiki.content);
  const open = () => Promise.reject(new StoreUnavailable("GitHub is down.", 1));
  wiki.content.pullRequests = async () => ({ ...(await pullRequests()), open });
  const { id, status } = (await save("It holds one litre.")).body;
  expect(status).toBe("queued");
  await wiki.settled();
  wiki.content.pullRequests = pullRequests;
  await wiki.db.redis.del(wiki.db.key("limit:outbox-lock"));
  await drainOutbox(wiki);
  expect(await stateOf(id)).toMatchObject({ state: "proposed", url: (await pulls())[0].html_url });
});
