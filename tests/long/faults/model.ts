/** Plays steps on a wiki through its API, beside a model of what its editors were promised. */
import { expect } from "vitest";
import { runUpkeep } from "../../../src/upkeep/upkeep.ts";
import { RequestRefused, StoreUnavailable } from "../../../src/storage/content-store.ts";
import { callApi, testBackend, visitAs } from "../../support/backend.ts";

export const TITLES = ["Pond", "pond", "Lake", "Marsh Edge", "marsh edge"];
export const ADDRESSES = ["192.0.2.7", "198.51.100.7", "203.0.113.7"];
export const SITES = ["reeds.test", "rushes.test"];
export const SECTIONS = ["Birds", "Fish", "Frogs", "Plants"];

const BLANK = SECTIONS.map((name) => `## ${name}\n\nOn ${name}.\n`).join("\n");
/** Each save adds one line with a mark of its own, which can be followed through git. */
const marksIn = (text) => text.match(/mark\d+x/g) ?? [];
const pick = (items, index) => items[index % items.length];

/** `down` fails every write, `mute` loses each reply, and `picky` and `sick` fail one title. */
function injectFaults({ content }, state) {
  const [commit, takesWrites] = [content.commit.bind(content), content.takesWrites.bind(content)];
  content.takesWrites = async () => state.fault !== "down" && takesWrites();
  content.commit = async (wanted) => {
    const aboutLake = wanted.writes.some(({ path }) => path.includes("Lake"));
    if (state.fault === "picky" && aboutLake) throw new RequestRefused("Never.");
    if (state.fault === "down" || (state.fault === "sick" && aboutLake))
      throw new StoreUnavailable("Down.");
    const result = await commit(wanted);
    if (result.status === "committed") state.commits.push(wanted);
    if (state.fault === "mute") throw new StoreUnavailable("The reply was lost.");
    return result;
  };
}

export async function startModel() {
  const off = { mode: "off" };
  const wiki = await testBackend({
    files: { "pages/Pond.md": BLANK },
    settings: { throttle: off, vandal: off, links: { sources: [] } },
  });
  const state = { fault: null, commits: [] };
  injectFaults(wiki, state);
  const admin = (method, path, json) => callApi(wiki, method, path, { admin: true, json });
  const get = async (path) => (await admin("GET", path)).body;
  const names = await Promise.all(
    ADDRESSES.map(async (address) => (await visitAs(wiki, "anonymous", { address })).editor.name),
  );

  const files = new Map([["pages/Pond.md", BLANK]]);
  const edits = [];
  const [blocked, listed, seen] = [new Set(), new Set(), new Set()];
  const editWith = (mark) => edits.find((edit) => edit.mark === mark);
  const held = async () => (await get("/api/admin/held")).held;
  const queued = async () => (await get("/api/admin/queued")).queued;
  /** What the step under way may do: take marks away, and overrule the reasons for a hold. */
  let licence;

  async function save({ title, who, section, site }) {
    const edit = { mark: `mark${edits.length}x`, who, site, commits: 0 };
    edits.push(edit);
    const { text = BLANK, revision = null } = await get(`/api/pages/${title}`);
    if (!text.includes(`## ${section}`)) return;
    const line = `${edit.mark} ${site ? `https://${site}/${edit.mark}` : ""}`.trim();
    const changed = text.replace(`On ${section}.\n`, `$&${line}\n`);
    const json = { text: changed, summary: edit.mark, baseRevision: revision };
    const reply = await callApi(wiki, "PUT", `/api/pages/${title}`, { json, ip: ADDRESSES[who] });
    Object.assign(edit, { status: reply.body.status, id: reply.body.id });
    seen.add(`save ${edit.status}`);
  }

  async function decide(verb, edit) {
    if (!edit) return null;
    if (verb === "approve") licence.overruled = edit.reasons.join(" ");
    const { status } = await admin("POST", `/api/admin/${verb}`, { id: edit.id });
    seen.add(`${verb} ${status}`);
    if (verb === "reject" && status === 200) editWith(edit.summary).rejected = true;
    return status;
  }

  async function takeBack(verb, path, json, mayRemove, method = "POST") {
    licence.mayRemove = mayRemove;
    seen.add(`${verb} ${(await admin(method, path, json)).status}`);
  }
  const revisionOf = async (title, index) =>
    pick((await get(`/api/history/${title}`)).changes ?? [], index) ?? {};

  const STEPS = {
    save,
    twoSaves: ({ other, ...step }) =>
      Promise.all([save(step), save({ ...step, title: other, who: (step.who + 1) % 3 })]),
    move: ({ title, other }) => takeBack("move", "/api/move", { title, to: other }, () => false),
    delete({ title }) {
      const own = (_, path) => path.toLowerCase() === `pages/${title}.md`.toLowerCase();
      return takeBack("delete", `/api/pages/${title}`, {}, own, "DELETE");
    },
    async undo({ title, index }) {
      const { revision = "none", summary = "" } = await revisionOf(title, index);
      const own = (mark) => marksIn(summary).length === 0 || mark === summary;
      await takeBack("undo", "/api/undo", { title, revision }, own);
    },
    async restore({ title, index }) {
      const { revision } = index % 2 ? await revisionOf(title, index) : {};
      await takeBack("restore", "/api/restore", { title, revision }, () => Boolean(revision));
    },
    async rollback({ title }) {
      const { author = "Nobody" } = await revisionOf(title, 0);
      // To take back a moderator's restoring of a page is to take away other people's lines.
      const own = (mark) => !names.includes(author) || names[editWith(mark).who] === author;
      await takeBack("rollback", "/api/rollback", { title, editor: author }, own);
    },
    approve: async ({ index }) => decide("approve", pick(await held(), index)),
    reject: async ({ index }) =>
      decide("reject", pick([...(await held()), ...(await queued())], index)),
    async approveAndReject({ index }) {
      const edit = pick(await held(), index);
      const replies = await Promise.all([decide("approve", edit), decide("reject", edit)]);
      expect(replies).not.toEqual([200, 200]);
    },
    hold: ({ on }) => admin("PATCH", "/api/settings", { review: { holdAnonymous: on } }),
    protect: ({ title, on }) =>
      admin("PUT", "/api/admin/protections", { title, group: on ? "autoconfirmed" : null }),
    async block({ who, on }) {
      await admin(on ? "POST" : "DELETE", "/api/admin/blocks", { target: ADDRESSES[who] });
      blocked[on ? "add" : "delete"](who);
    },
    async list({ site }) {
      const rules = site?.replace(".", "\\.") ?? "# Empty";
      listed.clear();
      const path = "/api/lists/spam-blacklist";
      const reply = await callApi(wiki, "PUT", path, { admin: true, body: `${rules}\n` });
      seen.add(`list ${reply.status}`);
      if (reply.status === 200 && site) listed.add(site);
    },
    fault: ({ fault }) => void (state.fault = fault),
    upkeep: () => runUpkeep(wiki),
  };

  function checkRules(edit, paths, protections) {
    const isProtected = protections.some(({ title }) =>
      paths.includes(`pages/${title}.md`.toLowerCase()),
    );
    const broken = {
      block: blocked.has(edit.who) && !/blocked/.test(licence.overruled),
      protection: isProtected && !/protected/.test(licence.overruled),
      list: listed.has(edit.site),
    };
    expect(broken, edit.mark).toEqual({ block: false, protection: false, list: false });
  }

  function checkCommit({ writes, message }, protections) {
    const before = new Map(files);
    for (const { path, content } of writes) {
      if (content) files.set(path, Buffer.from(content).toString());
      else files.delete(path);
    }
    const titles = [...files.keys()].map((path) => path.toLowerCase());
    expect(titles, "one file for each title").toEqual([...new Set(titles)]);

    const marks = marksIn([...files.values()].join("\n"));
    const lost = [...before].flatMap(([path, text]) =>
      marksIn(text).filter((mark) => !marks.includes(mark) && !licence.mayRemove(mark, path)),
    );
    expect(lost, message).toEqual([]);

    const edit = editWith(marksIn(message)[0]);
    if (!edit) return;
    expect(marks).toContain(edit.mark);
    edit.commits++;
    const paths = writes.map(({ path }) => path.toLowerCase());
    checkRules(edit, paths, protections);
  }

  async function play(step) {
    licence = { mayRemove: () => false, overruled: "" };
    const { protections } = await get("/api/admin/protections");
    await STEPS[step.kind](step);
    await wiki.settled();
    for (const commit of state.commits.splice(0)) checkCommit(commit, protections);
  }

  /** Ends an outage, but not a fault of one title: the queue must drain in spite of that. */
  async function finish() {
    if (["down", "mute"].includes(state.fault)) state.fault = null;
    for (let runs = 3 * (await queued()).length; runs > 0 && (await queued()).length > 0; runs--)
      await play({ kind: "upkeep" });
    expect(await queued()).toEqual([]);

    const inReview = (await held()).map(({ id }) => id);
    for (const { mark, status, id, commits, rejected } of edits) {
      expect(commits, mark).toBeLessThanOrEqual(1);
      if (status === "saved") expect(commits, mark).toBe(1);
      if (!id) continue;
      const { state: fate, text } = await get(`/api/edits/${id}`);
      seen.add(`${status}, then ${fate}`);
      expect(text).toContain(mark);
      if (rejected) expect([fate, commits], mark).toEqual(["rejected", 0]);
      else if (!inReview.includes(id)) expect([fate, commits], mark).toEqual(["published", 1]);
    }
    const inGit = wiki.git("ls-tree", "-r", "--name-only", "HEAD").split("\n");
    expect(inGit.sort()).toEqual([...new Set([...files.keys(), "settings.json"])].sort());
    return seen;
  }

  return { play, finish };
}
