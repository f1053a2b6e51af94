import { describe, test } from "vitest";
import { STARTER_FILES } from "../../src/upkeep/starter.ts";
import { runUpkeep } from "../../src/upkeep/upkeep.ts";
import { webhookResponse } from "../../src/upkeep/webhook.ts";
import { startDeployment } from "../support/deployment.ts";
import { firstFew, status } from "../support/fault-proxy.ts";
import { isWrite } from "../support/github.ts";
import { BRIEFLY } from "../support/realism.ts";
import { commitTo, textOf, write } from "../support/stores.ts";
import { delivery } from "../support/webhook.ts";

const PAGE = "First paragraph.\n\nSecond paragraph.\n\nThird paragraph.\n";
const late = { ...BRIEFLY, githubLagMs: 1500 };

async function deploy({ onTestFinished }, files = { "pages/A.md": PAGE }) {
  const wiki = await startDeployment({ files, late, settings: { links: { sources: [] } } });
  onTestFinished(wiki.close);
  if (files) await runUpkeep(wiki.instance());
  return wiki;
}

const pathsIn = async ({ content }) =>
  (await content.list(await content.head())).map(({ path }) => path).toSorted();
const addGitkeep = ({ github, path }, message) =>
  github.api("PUT", `${path}/contents/.gitkeep`, { message, content: btoa("\n") });
const STARTERS = Object.keys(STARTER_FILES).toSorted();
const put = (fn, title, text, baseRevision = null) =>
  fn.call("PUT", `/api/pages/${title}`, { text, baseRevision });

describe.concurrent("while GitHub's reads are 1.5 s late", () => {
  test("an empty repository is set up, once, by two first requests", async (context) => {
    const wiki = await deploy(context, null);
    const read = () => wiki.instance().call("GET", "/api/pages/Home");
    const replies = await Promise.all([read(), read()]);
    context.expect(replies.map(({ http }) => http)).toEqual([200, 200]);
    context.expect(await pathsIn(wiki)).toEqual(STARTERS);
  });

  const faults = [0, 1, 2, 3].flatMap((nth) => [
    [nth, "502"],
    [nth, "lose-reply"],
  ]);
  test.for(faults)("set-up finishes after write %i meets %s", async ([nth, fault], context) => {
    const wiki = await deploy(context, null);
    let writes = 0;
    const isStruck = (request) => isWrite(request) && writes++ === nth;
    wiki.github.inject(firstFew(1, isStruck, () => (fault === "502" ? status(502) : fault)));
    const first = wiki.instance();
    await first.call("GET", "/api/pages/Home");
    await first.settled();
    const next = wiki.instance();
    context.expect((await next.call("GET", "/api/pages/Home")).http).toBe(200);
    context.expect(await pathsIn(wiki)).toEqual(STARTERS);
    context.expect((await put(next, "Spam", "See https://spam.example/")).http).toBe(422);
  });

  test("upkeep finishes a set-up that edits have since built on", async (context) => {
    const wiki = await deploy(context, null);
    await addGitkeep(wiki, "Start the repository [skip netlify]");
    await wiki.push({ "pages/Home.md": "Our own." });
    await runUpkeep(wiki.instance());
    context.expect(await pathsIn(wiki)).toEqual(STARTERS);
    context.expect(await textOf(wiki.content, "pages/Home.md")).toBe("Our own.");
  });

  test("an owner's repository with only a .gitkeep is left alone", async (context) => {
    const wiki = await deploy(context, null);
    await addGitkeep(wiki, "Initial commit");
    await runUpkeep(wiki.instance());
    context.expect(await pathsIn(wiki)).toEqual([".gitkeep"]);
  });

  test("a new page is in its history at once, and survives upkeep", async (context) => {
    const wiki = await deploy(context);
    const [author, other] = [wiki.instance(), wiki.instance()];
    const { revision } = await put(author, "New", "A new page.");
    const [{ changes }] = await Promise.all([
      other.call("GET", "/api/history/New"),
      runUpkeep(other),
    ]);
    context.expect(changes).toMatchObject([{ revision }]);
    context.expect((await other.call("GET", "/api/pages/New")).http).toBe(200);
  });

  test("three instances edit one page at once, and all three edits are kept", async (context) => {
    const wiki = await deploy(context);
    const { revision } = await wiki.instance().call("GET", "/api/pages/A");
    const replies = await Promise.all(
      ["First", "Second", "Third"].map((word) =>
        put(wiki.instance(), "A", PAGE.replace(word, `${word} short`), revision),
      ),
    );
    context.expect(replies.map((reply) => reply.status)).toEqual(["saved", "saved", "saved"]);
    const { text } = await wiki.instance().call("GET", "/api/pages/A");
    context.expect(text).toBe(PAGE.replaceAll(" paragraph", " short paragraph"));
  });

  test("a webhook that comes before GitHub shows the push waits for it", async (context) => {
    const wiki = await deploy(context);
    const { revision } = await commitTo(wiki.open(), [write("pages/Pushed.md", "Pushed.")]);
    const repository = { default_branch: "main" };
    const body = JSON.stringify({ ref: "refs/heads/main", after: revision, repository });
    const sent = delivery(wiki.variables.HEDGEROW_WEBHOOK_SECRET, body);
    const fn = wiki.instance();
    await webhookResponse(fn, new Request("http://wiki.test/", sent));
    await fn.settled();
    context.expect((await fn.call("GET", "/api/pages/Pushed")).http).toBe(200);
  });
});
