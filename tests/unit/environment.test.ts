import { describe, expect, test } from "vitest";
import { checkEnvironment } from "../../src/storage/environment.ts";
import { variablesFor } from "../../src/settings/variables.ts";
import { StoreUnavailable } from "../../src/storage/content-store.ts";
import { setUpAdvice } from "../../src/storage/set-up-advice.ts";

const LIVE = {
  HEDGEROW_SECRET: "the-secret",
  HEDGEROW_ADMIN_TOKEN: "the-admin-token",
  HEDGEROW_GITHUB_REPO: "owner/wiki",
  HEDGEROW_GITHUB_TOKEN: "the-github-token",
  UPSTASH_REDIS_REST_URL: "https://redis.example",
  UPSTASH_REDIS_REST_TOKEN: "the-redis-token",
};

function complaint(variables) {
  try {
    checkEnvironment(variablesFor(undefined, variables));
    return null;
  } catch (error) {
    return error.message;
  }
}

describe("variables", () => {
  test("that are missing are all named at once", () => {
    const lines = complaint({ HEDGEROW_SECRET: " " }).split("\n");
    expect(lines.map((line) => line.split(" is missing. ")[0]).toSorted()).toEqual(
      Object.keys(LIVE).toSorted(),
    );
  });

  test.each([
    ["UPSTASH_REDIS_REST_URL", "rediss://default:hunter2@redis.example:6379"],
    ["UPSTASH_REDIS_REST_TOKEN", "two\nlines"],
    ["HEDGEROW_GITHUB_REPO", "https://github.com/someone/pages"],
    ["HEDGEROW_GITHUB_REPO", "someone/pages.git"],
    ["HEDGEROW_GITHUB_REPO", "../pages"],
    ["HEDGEROW_GITHUB_TOKEN", "github_pat_…"],
    ["HEDGEROW_ADMIN_TOKEN", "пароль"],
    ["HEDGEROW_REDIS_NAMESPACE", "wiki:*"],
  ])("a wrong %s is named, and its value is not", (name, value) => {
    const message = complaint({ ...LIVE, [name]: value });
    expect(message).toMatch(new RegExp(`^${name} is wrong\\. .+$`));
    expect(message).not.toContain(value);
  });

  test("pasted with quotes or spaces read like clean ones, and an empty one is unset", () => {
    const pasted = Object.entries(LIVE).map(([name, value]) => [name, ` "${value}"\r\n`]);
    const given = { ...Object.fromEntries(pasted), HEDGEROW_GITHUB_BRANCH: "" };
    expect(variablesFor(undefined, given)).toEqual(LIVE);
    expect(complaint(given)).toBeNull();
  });

  test("are blamed for no fault but their own", () => {
    const lookUp = new TypeError("fetch failed", { cause: { code: "ENOTFOUND" } });
    expect(setUpAdvice(lookUp)).toContain("UPSTASH_REDIS_REST_URL");
    expect(
      setUpAdvice(new TypeError("fetch failed", { cause: { code: "ECONNRESET" } })),
    ).toBeNull();
    expect(setUpAdvice(new StoreUnavailable("GitHub answered 502."))).toBeNull();
  });
});

describe("a preview", () => {
  test.each([undefined, {}, { context: "" }, { context: "production" }])("is not %j", (deploy) => {
    expect(variablesFor(deploy, LIVE)).toEqual(LIVE);
  });

  test.each(["deploy-preview", "branch-deploy", "dev", "some-new-kind"])(
    "as %s shares nothing it can write",
    (context) => {
      const preview = variablesFor(
        { context },
        {
          ...LIVE,
          HEDGEROW_BUILD_HOOK: "https://hook.example",
          HEDGEROW_NOTIFY_URL: "https://chat.example",
        },
      );
      expect(preview).toMatchObject({
        HEDGEROW_READ_ONLY: "1",
        HEDGEROW_REDIS_NAMESPACE: "hedgerow-preview",
        HEDGEROW_BUILD_HOOK: undefined,
        HEDGEROW_NOTIFY_URL: undefined,
      });
      expect(preview.HEDGEROW_SECRET).not.toBe(LIVE.HEDGEROW_SECRET);
    },
  );

  test("writes to a repository of its own, unless that is production's", () => {
    const using = (repo) =>
      variablesFor({ context: "deploy-preview" }, { ...LIVE, HEDGEROW_PREVIEW_GITHUB_REPO: repo });
    expect(using("owner/scratch").HEDGEROW_GITHUB_REPO).toBe("owner/scratch");
    expect(using("owner/scratch").HEDGEROW_READ_ONLY).toBeUndefined();
    expect(using("Owner/Wiki").HEDGEROW_READ_ONLY).toBe("1");
  });
});
