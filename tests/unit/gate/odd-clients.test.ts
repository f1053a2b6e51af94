import { expect, test, vi } from "vitest";
import { scoreRequest } from "../../../src/defences/gate/index.ts";
import { agent, CHROME, CHROME_AGENT } from "../../support/clients.ts";

const verdict = (path, headers, options, method = "GET") =>
  scoreRequest(new Request(`https://wiki.example${path}`, { headers, method }), options).verdict;

test.for(["https://example.org/", "(+http://robots.example)", "me@example.org", "www.example.com"])(
  "a browser with %s after its name reads, saves, and is challenged for the editor",
  (added) => {
    const headers = agent(`${CHROME_AGENT} ${added}`);
    expect(verdict("/wiki/Home", headers)).toBe("allow");
    expect(verdict("/edit/Home", headers)).toMatch(/allow|challenge/);
    expect(verdict("/edit/Home", headers, {}, "POST")).toBe("allow");
  },
);

test.for(["NovaBot/1.0;+https://nova.example", "(compatible; Nova; +https://nova.example)"])(
  "a browser's name does not excuse %s",
  (added) => {
    expect(verdict("/edit/Home", agent(`${CHROME_AGENT} ${added}`))).toBe("block");
  },
);

test.for([
  "omgili/0.5 +http://omgili.com",
  "omgilibot/0.4",
  "Timpibot/0.9 (+http://www.timpi.io)",
  "Mozilla/5.0 (compatible; Timpibot/0.8; +http://www.timpi.io)",
])("%s collects training data and gets no article, except under blockai", (userAgent) => {
  expect(verdict("/wiki/Home", agent(userAgent))).toBe("block");
  expect(verdict("/wiki/Home", agent(userAgent), { preset: "blockai" })).toBe("allow");
});

test("a rule that throws is logged and does not count, and the others still do", () => {
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  const rules = [{ name: "Broken", description: "", weight: 1, fails: () => JSON.parse("{") }];
  expect(verdict("/wiki/Home", CHROME, { rules })).toBe("allow");
  expect(verdict("/history/Home", CHROME, { rules })).toBe("challenge");
  expect(logged).toHaveBeenCalledWith(expect.stringContaining("Broken"));
});
