import { createEmulator } from "emulate";
import { violationsOn } from "../support/axe.ts";
import { expect, test as base } from "../support/browser.ts";

const test = base.extend({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from the pattern.
  wikiOptions: async ({}, use) => {
    const seed = { github: { users: [{ login: "octavia" }] } };
    const github = await createEmulator({ service: "github", port: 0, seed });
    const url = github.url.replace("localhost", "127.0.0.1");
    await use({
      env: {
        HEDGEROW_GITHUB_CLIENT_ID: "wiki",
        HEDGEROW_GITHUB_CLIENT_SECRET: "wiki-secret",
        HEDGEROW_GITHUB_URL: url,
        HEDGEROW_GITHUB_API_URL: url,
      },
    });
    await github.close();
  },
});

test("a person signs up through GitHub and comes back to the same account", async ({ page }) => {
  const main = page.getByRole("main");
  const continueWithGitHub = async () => {
    await page.goto("/login?next=/account");
    await page.getByRole("link", { name: "Continue with GitHub" }).click();
    await page.getByRole("button", { name: "octavia" }).click();
  };
  await continueWithGitHub();
  await expect(page.getByLabel("Name", { exact: true })).toHaveValue("octavia");
  expect(await violationsOn(page)).toEqual([]);
  await page.getByLabel("Name", { exact: true }).fill("Octavia B");
  await main.getByRole("button", { name: "Create account", exact: true }).click();
  await expect(main).toContainText("through GitHub");
  await main.getByRole("button", { name: "Sign out", exact: true }).click();
  await page.waitForURL((url) => url.pathname !== "/account");

  await continueWithGitHub();
  await expect(main).toContainText("Octavia B");
  await page.goto("/auth/github/callback?code=stale&state=stale");
  await expect(page.getByRole("alert")).toContainText("Start again");
});
