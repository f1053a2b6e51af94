import { readFileSync } from "node:fs";
import { beforeEach, expect, test } from "vitest";
import { explainRequest } from "../../../src/defences/gate/explain.ts";
import { settingsSchema } from "../../../src/settings/schema.ts";
import { agent } from "../../support/clients.ts";
import { corpusFile, hasCorpus, NO_CORPUS } from "../../support/corpus.ts";

const defaults = settingsSchema.parse({});
const rows = (...names) =>
  names.flatMap((name) =>
    readFileSync(corpusFile(`${name}.jsonl`), "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  );
const verdict = (path, headers, method = "GET") =>
  explainRequest(defaults, { method, path, headers }).verdict;
const browsers = () => rows("requests/ua-browsers-popular", "requests/ua-browsers-unusual");

beforeEach(({ skip }) => skip(!hasCorpus, NO_CORPUS));

test("the blockai preset agrees with every verdict observed on MediaWiki", () => {
  const settings = settingsSchema.parse({ gate: { preset: "blockai" } });
  const observed = rows("verdicts/blockai");
  const differing = observed.filter(
    (row) => explainRequest(settings, row).verdict !== (row.blocked ? "block" : "allow"),
  );
  expect(observed).toHaveLength(186);
  expect(differing).toEqual([]);
});

test("every browser may read an article, even with no other header", () => {
  const refused = browsers().filter(
    ({ ua }) => verdict("/wiki/Home", { "user-agent": ua }) !== "allow",
  );
  expect(browsers()).toHaveLength(2610);
  expect(refused).toEqual([]);
});

test("every browser not also listed as AI may click Edit", () => {
  const ai = new Set(rows("requests/ua-ai").map(({ ua }) => ua));
  const people = browsers().filter(({ ua }) => !ai.has(ua));
  expect(people.filter(({ ua }) => verdict("/edit/Home", agent(ua)) !== "allow")).toEqual([]);
});

test("99% of the search, preview, feed and archive agents not tagged AI may read an article", () => {
  const agents = rows(
    "requests/ua-search",
    "requests/ua-link-preview",
    "requests/ua-feed-monitor-archive",
  ).filter(({ tags }) => !tags.includes("ai-crawler"));
  const refused = agents.filter(
    ({ ua }) => verdict("/wiki/Home", { "user-agent": ua }) !== "allow",
  );
  expect(agents.length).toBeGreaterThan(900);
  // The two lists disagree on a few, which the second calls collectors of training data.
  expect(refused.length / agents.length).toBeLessThan(0.005);
});

test.for(["/diff/Home?from=a&to=b", "/index.php?title=Home&diff=2&oldid=1", "/revision/Home?id=a"])(
  "no AI agent gets %s, even with a browser's other headers",
  (path) => {
    const served = rows("requests/ua-ai").filter(({ ua }) => verdict(path, agent(ua)) !== "block");
    expect(served).toEqual([]);
  },
);

test("real browsers read at once, and meet a challenge on a cold deep link", () => {
  for (const { headers } of rows("requests/headers-browsers")) {
    expect(verdict("/wiki/Home", headers)).toBe("allow");
    expect(verdict("/history/Home", headers)).toBe("challenge");
  }
});

test("every request recorded from a real client is allowed", () => {
  const refused = rows("requests/headers-recorded").filter(
    ({ path, headers, method }) => verdict(path, headers, method) !== "allow",
  );
  expect(refused).toEqual([]);
});
