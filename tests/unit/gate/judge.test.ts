import { describe, expect, test } from "vitest";
import { compileCrawlers } from "../../../scripts/compile-crawlers.ts";
import { classifyClient } from "../../../src/defences/gate/clients/classify.ts";
import { CRAWLERS } from "../../../src/defences/gate/clients/crawlers.generated.ts";
import { explainRequest } from "../../../src/defences/gate/explain.ts";
import { compilePolicy } from "../../../src/defences/gate/policy.ts";
import { robotsText } from "../../../src/defences/gate/robots.ts";
import { settingsSchema } from "../../../src/settings/schema.ts";
import {
  agent,
  CHROME,
  CHROME_AGENT,
  CHROME_INSIDE,
  CURL,
  GOOGLEBOT,
  GPTBOT,
  LYNX,
} from "../../support/clients.ts";

function explain(line, headers, gate = {}, more = {}) {
  const [path, method = "GET"] = line.split(" ").reverse();
  return explainRequest(settingsSchema.parse({ gate }), { method, path, headers, ...more });
}
const verdict = (...given) => explain(...given).verdict;
const from = (referer, headers) => ({ ...headers, host: "wiki.example", referer });
const IPHONE =
  "Mozilla/5.0 (iPhone; CPU iPhone OS 18_1 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Mobile/15E148";
const LYNX_INSIDE = from("https://wiki.example/", LYNX);

describe("classes of client", () => {
  test.for([
    [CHROME_AGENT, "browser"],
    [CHROME_AGENT.replace("Chrome", "HeadlessChrome"), "browser"],
    [CHROME_AGENT.replace(/(Chrome\S+)/, "FeedDesk/2.1 $1 Electron/37.1.0"), "browser"],
    [LYNX["user-agent"], "browser"],
    [`${CHROME_AGENT} (compatible; ClaudeBot/1.0)`, "training"],
    ["Dillo/3.1", "browser"],
    ["gptbot/9", "training"],
    ["CCBot/2.0", "training"],
    ["Nova-Extended/1.0", "training"],
    ["ChatGPT-User/1.0", "assistant"],
    ["Mozilla/5.0 (compatible; Nova-User/1.0)", "assistant"],
    ["OAI-SearchBot/1.0", "assistant"],
    ["Mozilla/5.0 (compatible; Applebot/0.1)", "search"],
    ["Mozilla/5.0 (compatible; Baiduspider/2.0)", "search"],
    ["facebookexternalhit/1.1", "preview"],
    ["Mozilla/5.0 (compatible; NovaFeeds/1.0; +https://nova.example)", "feed"],
    ["Mozilla/5.0 (compatible; archive.org_bot)", "archive"],
    ["NovaBot/1.0 (+https://nova.example)", "crawler"],
    ["Mozilla/5.0 (compatible; Nova/1.0; +https://nova.example)", "crawler"],
    ["Mozilla/5.0 (compatible; Diffbot/0.1)", "training"],
    ["meta-externalagent", "training"],
    ["NovaLLMBot/1.0", "training"],
    [`${IPHONE} NovaNews/3.1`, "browser"],
    [`${CHROME_AGENT.replace(/X11[^)]*/, "Linux; Android 14; Tab; wv")} NovaNews/3.1`, "browser"],
    [`${IPHONE} NovaBot/3.1`, "crawler"],
    [`${IPHONE} (compatible; Googlebot/2.1)`, "search"],
    ["Mozilla/4.0 (compatible; Dillo 3.0)", "browser"],
    ["NovaSync/1.0 (https://nova.example; me@nova.example)", "tool"],
    ["node-fetch/1.0 (+https://github.com/bitinn/node-fetch)", "tool"],
    ["training-notes-sync/1.0", "tool"],
    ["curl/8.5.0", "tool"],
    ["node", "tool"],
    ["", "tool"],
  ])("%s is %s", ([userAgent, client]) => {
    expect(classifyClient(userAgent)).toBe(client);
  });

  test("the compiled crawler names match the installed packages (npm run compile-crawlers)", () => {
    expect(CRAWLERS).toEqual(compileCrawlers());
  });
});

describe("the default preset", () => {
  test.for([
    ["curl reads an article", "/wiki/Home", CURL, "allow"],
    ["a monitor with no headers checks the front page", "HEAD /", {}, "allow"],
    ["a request with no headers asks for history", "/history/Home", {}, "block"],
    ["a person clicks History", "/history/Home", CHROME_INSIDE, "allow"],
    ["a person with no User-Agent clicks Edit", "/edit/Home", agent(""), "allow"],
    ["a person with a short User-Agent clicks Edit", "/edit/Home", agent("Mozilla/5.0"), "allow"],
    ["a script has a short User-Agent", "/edit/Home", { "user-agent": "Mozilla/5.0" }, "block"],
    ["a browser names its driver", "/edit/Home", agent(`${CHROME_AGENT}; Selenium`), "block"],
    ["a person opens a bookmark to history", "/history/Home", CHROME, "challenge"],
    ["Lynx follows the Edit link", "/edit/Home", LYNX_INSIDE, "allow"],
    ["Lynx comes from another site", "/edit/A", from("https://b.example/", LYNX), "challenge"],
    ["Lynx saves with no Referer", "POST /edit/Home", LYNX, "allow"],
    ["a person searches from the address bar", "/special/search?q=a", CHROME, "allow"],
    ["a search engine reads an article", "/wiki/Home", GOOGLEBOT, "allow"],
    ["a search engine asks for history", "/history/Home", GOOGLEBOT, "block"],
    ["a search engine asks the API for history", "/api/history/Home", GOOGLEBOT, "block"],
    ["a path hides its route in a title", "/wiki/..%2Fhistory%2FHome", GOOGLEBOT, "block"],
    ["a crawler posts to history", "POST /history/Home", CURL, "block"],
    ["a training crawler reads an article", "/wiki/Home", GPTBOT, "block"],
    ["a training crawler asks the API for text", "/api/pages/Home", GPTBOT, "block"],
    ["a training crawler asks for the login page", "/login", GPTBOT, "block"],
    ["a training crawler reads robots.txt", "/robots.txt", GPTBOT, "allow"],
    ["a script with no headers saves", "PUT /api/pages/Home", {}, "allow"],
    ["a script asks the API for history", "/api/history/Home", CURL, "allow"],
  ])("%s", ([, line, headers, expected]) => {
    expect(verdict(line, headers)).toBe(expected);
  });

  test("each failed rule multiplies the score by one minus its weight", () => {
    const weights = { InvalidRequest: 0.5, ExpensiveActions: 0.2, ColdLink: 0.25 };
    const { score, rules, steps } = explain("/history/Home", LYNX, { weights });
    expect(score).toBe(0.3);
    expect(rules).toEqual(Object.keys(weights));
    expect(steps.filter(({ failed }) => failed).map((step) => step.score.toFixed(2))).toEqual([
      "0.50",
      "0.40",
      "0.30",
    ]);
  });

  test("a score on a threshold passes it, and a threshold of 0 is off", () => {
    expect(verdict("/history/Home", CHROME, { challengeBelow: 0.36 })).toBe("allow");
    expect(verdict("/history/Home", CHROME, { blockBelow: 0.37 })).toBe("block");
    const off = { blockBelow: 0, challengeBelow: 0, weights: { ColdLink: 1 } };
    expect(verdict("/history/Home", CHROME, off)).toBe("allow");
  });

  test("the owner sets the policy of each class", () => {
    const clients = { training: "cheap", search: "none", archive: "all" };
    expect(verdict("/wiki/Home", GPTBOT, { clients })).toBe("allow");
    expect(verdict("/wiki/Home", GOOGLEBOT, { clients })).toBe("block");
    const archive = { "user-agent": "archive.org_bot" };
    expect(verdict("/history/Home", archive, { clients })).toBe("allow");
  });

  test("every weight in the settings belongs to a rule", () => {
    const names = Object.keys(settingsSchema.shape.gate.unwrap().shape.weights.unwrap().shape);
    const rules = explain("/", CHROME).steps.map(({ name }) => name);
    expect(rules).toEqual(expect.arrayContaining(names));
  });
});

describe("the blockai preset", () => {
  const gate = { preset: "blockai" };

  test.for([
    ["/index.php?title=Home&diff=2&oldid=1", GPTBOT, "allow"],
    ["/index.php?title=Home&oldid=1&diff=2", CHROME, "block"],
    ["/index.php/Home?action=info", CHROME, "block"],
    ["/index.php?title=Home&action=0", CHROME, "allow"],
    ["/wiki/Special:Search", CHROME, "allow"],
    ["/wiki/Special:Search/Text", CHROME, "block"],
    ["/wiki/Home", CURL, "block"],
    ["/wiki/Home", { ...CHROME, accept: "0" }, "block"],
    ["POST /wiki/Home", CHROME, "block"],
    ["/edit/Home", CHROME_INSIDE, "block"],
    ["/special/recent-changes", CHROME_INSIDE, "block"],
    ["/special/random", CHROME, "allow"],
    ["/api.php?action=spamblacklist", {}, "allow"],
  ])("%s: %o gets %s", ([line, headers, expected]) => {
    expect(verdict(line, headers, gate)).toBe(expected);
  });

  test("an action in a form counts", () => {
    const headers = { ...CHROME, referer: "x" };
    expect(verdict("POST /wiki/Home", headers, gate, { body: "a=1" })).toBe("allow");
    expect(verdict("POST /wiki/Home", headers, gate, { body: "action=raw" })).toBe("block");
  });
});

describe("rules in the settings", () => {
  const rule = (conditions) => ({ rules: [{ name: "Mine", ...conditions }] });

  test.for([
    [{ userAgent: "x11; LINUX" }, { userAgent: "Windows" }],
    [{ path: "/wiki/my drafts/*" }, { path: "/wiki/my drafts" }],
    [{ path: "/*/*s/*1" }, { path: "/*/*s/*2" }],
    [{ header: "Accept-Language" }, { header: "Via" }],
    [{ header: "accept-language: EN-us" }, { header: "accept-language: fr" }],
    [{ range: "2001:db8::/32" }, { range: "192.0.2.0/24" }],
    [
      { range: "2001:db8::1", path: "/wiki/*" },
      { range: "2001:db8::1", path: "/edit/*" },
    ],
  ])("%o matches where %o does not", ([matching, other]) => {
    const ask = (conditions) =>
      verdict("/wiki/My_Dr%61fts/1", CHROME, rule(conditions), { address: "2001:db8::1" });
    expect([ask(matching), ask(other)]).toEqual(["block", "allow"]);
  });

  test("an allow rule outranks the client's policy and the budget", () => {
    expect(
      explain("/diff/Home", GPTBOT, rule({ userAgent: "GPTBot", effect: "allow" })),
    ).toMatchObject({ verdict: "allow", rules: ["Mine"], budget: null });
  });

  test.for([{}, { range: "10.1" }, { path: "wiki" }, { header: "a b" }, { path: "/", weight: 2 }])(
    "the rule %o is refused",
    (conditions) => {
      expect(settingsSchema.safeParse({ gate: rule(conditions) }).success).toBe(false);
    },
  );

  test.for(["/login", "POST /login", "/setup", "POST /admin/settings", "/auth/github"])(
    "no setting shuts %s",
    (line) => {
      const hostile = { ...rule({ path: "/*" }), clients: { browser: "none" }, blockBelow: 1 };
      expect(verdict("/wiki/Home", LYNX, hostile)).toBe("block");
      expect(verdict(line, LYNX, hostile)).toBe("allow");
      expect(verdict(line, LYNX, { ...hostile, preset: "blockai" })).toBe("allow");
    },
  );
});

describe("robots.txt", () => {
  const groups = (gate) =>
    robotsText(compilePolicy(settingsSchema.parse({ gate })), "https://wiki.example").split("\n\n");
  const groupOf = (token, gate = {}) =>
    groups(gate).find((group) => group.includes(`User-agent: ${token}\n`));

  test("shuts out training crawlers, and keeps the others off expensive routes", () => {
    expect(groupOf("GPTBot")).toMatch(/^Disallow: \/$/m);
    expect(groupOf("Googlebot")).toBeUndefined();
    expect(groupOf("*")).toMatch(/^Disallow: \/history\/$/m);
    expect(groupOf("*")).not.toMatch(/^Disallow: \/$/m);
  });

  test("follows the policy", () => {
    const gate = { clients: { training: "cheap", search: "none" } };
    expect(groupOf("GPTBot", gate)).toBeUndefined();
    expect(groupOf("Googlebot", gate)).toMatch(/^Disallow: \/$/m);
  });
});
