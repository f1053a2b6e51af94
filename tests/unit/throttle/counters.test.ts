import { describe, expect, test } from "vitest";
import { throttleSchema } from "../../../src/settings/sections/throttle.ts";
import { countersFor } from "../../../src/editing/limits/limits.ts";
import { throttleNotes } from "../../../src/editing/limits/notes.ts";

const EVERY_KEY = {
  anon: [100, 60],
  ip: [5, 60],
  subnet: [10, 60],
  newbie: [4, 60],
  user: [20, 60],
  "user-global": [200, 60],
  "ip-all": [20, 60],
  "subnet-all": [50, 60],
  bot: [60, 60],
  trusted: [1, 60],
  sysop: [30, 60],
};

function keysFor(groups, section, { action = "delete", ...overrides } = {}) {
  const kind = groups[0] === "anonymous" ? "anonymous" : "account";
  const editor = { kind, name: "Ada", address: "192.0.2.7", groups, rights: [], ...overrides };
  return countersFor(throttleSchema.parse(section), editor, action).map(({ key }) => key);
}

test.each([
  ["anonymous", "ip subnet ip-all subnet-all anon"],
  ["newbie", "newbie user-global ip subnet ip-all subnet-all"],
  ["autoconfirmed", "user user-global subnet-all"],
  ["autoconfirmed trusted", "user user-global subnet-all"],
  ["autoconfirmed moderator", "sysop user-global subnet-all"],
  ["autoconfirmed bot admin", "bot user-global"],
])("%s is counted under %s", (groups, keys) => {
  expect(keysFor(groups.split(" "), { limits: { delete: EVERY_KEY } }).join(" ")).toBe(keys);
});

test("noratelimit and an excluded range skip the limits unless the action forbids it", () => {
  const open = { delete: { user: [1, 60] } };
  const firm = { delete: { user: [1, 60], "&can-bypass": false } };
  const [rights, excludedAddresses] = [["noratelimit"], ["192.0.2.0/25"]];
  expect(keysFor(["autoconfirmed"], { limits: open }, { rights })).toEqual([]);
  expect(keysFor(["autoconfirmed"], { limits: open, excludedAddresses })).toEqual([]);
  expect(keysFor(["autoconfirmed"], { limits: firm, excludedAddresses }, { rights })).toEqual([
    "user",
  ]);
  expect(keysFor(["admin"], { limits: firm }, { kind: "owner" })).toEqual([]);
});

describe("a $wgRateLimits table", () => {
  const limits = {
    edit: { ip: [3, 60], subnet: null, anon: false, extendedconfirmed: [200, 60] },
    stashedit: { ip: false, subnet: [9, 60] },
    emailuser: [],
    renderfile: { ip: [700, 30] },
  };

  test("is laid over the defaults key by key, and reads back the same", () => {
    const parsed = throttleSchema.parse({ limits });
    expect(parsed.limits.edit).toMatchObject({ ip: [3, 60], user: [90, 60] });
    expect(parsed.limits.move).toEqual({ newbie: [2, 120], user: [8, 60] });
    expect(throttleSchema.parse(JSON.parse(JSON.stringify(parsed)))).toEqual(parsed);
    expect(keysFor(["anonymous"], { limits }, { action: "edit" })).toEqual(["ip"]);
    expect(keysFor(["anonymous"], { limits }, { action: "preview" })).toEqual(["subnet"]);
  });

  test("gets a note for each part that does nothing here", () => {
    expect(throttleNotes(throttleSchema.parse({}))).toEqual([]);
    const parts = throttleNotes(throttleSchema.parse({ limits })).map((note) => note.split(" ")[0]);
    expect(parts).toEqual([
      "throttle.limits.edit.extendedconfirmed",
      "throttle.limits.emailuser",
      "throttle.limits.renderfile",
    ]);
  });

  test.each([[[8]], [[-1, 60]], [[8, 0]], [[1.5, 60]], ["8/60"], [true]])(
    "with the rate %j is refused, with the form to use",
    (ip) => {
      const [issue] = throttleSchema.safeParse({ limits: { edit: { ip } } }).error.issues;
      expect(issue.path.slice(0, 3)).toEqual(["limits", "edit", "ip"]);
      expect(issue.message).toContain("[count, seconds]");
    },
  );
});
