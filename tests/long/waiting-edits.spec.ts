import { sessionIn, signIn, signInAsOwner } from "../support/accounts.ts";
import { editFrom } from "../support/admin.ts";
import { violationsOn } from "../support/axe.ts";
import { expect, test as base } from "../support/browser.ts";
import { startDeployment } from "../support/deployment.ts";
import { startFaultProxy, status } from "../support/fault-proxy.ts";
import { isWrite } from "../support/github.ts";
import { startSmtp } from "../support/smtp.ts";

const test = base.extend({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from the pattern.
  services: async ({}, use) => {
    const settings = { review: { holdAnonymous: true }, links: { sources: [] } };
    const deployment = await startDeployment({ settings });
    const chat = await startFaultProxy(async () => new Response("ok"));
    const smtp = await startSmtp();
    await use({ ...deployment, chat, smtp });
    await Promise.all([deployment.close(), chat.close(), smtp.close()]);
  },
  wikiOptions: ({ services: { variables, chat, smtp } }, use) =>
    use({ env: { ...variables, ...smtp.variables, HEDGEROW_NOTIFY_URL: chat.url } }),
});

const button = (page, name) => page.getByRole("button", { name });

test("an admin follows a notice, approves past a block and rejects a queued edit", async ({
  page,
  wiki,
  services: { chat, github },
}) => {
  await editFrom(wiki, "192.0.2.8", "Hazel", () => "Hazel has catkins.");
  await wiki.idle();
  const [{ url }] = JSON.parse(chat.requests[0].body).notices;
  const admin = (method, path, json) => wiki.fetch(path, { method, admin: true, json });
  await admin("POST", "/api/admin/blocks", { target: "192.0.2.8" });
  await signInAsOwner(page, wiki);
  await page.goto(url);
  await button(page, "Approve").click();
  await button(page, "Approve anyway").click();
  await expect(page.getByText("Approved and published.")).toBeVisible();

  github.inject((request) => (isWrite(request) ? status(503) : undefined));
  await admin("PUT", "/api/pages/Holly", { text: "Holly is evergreen.", baseRevision: null });
  await wiki.idle();
  await page.reload();
  await expect(page.getByText("0 edits held, 1 queued.")).toBeVisible();
  await expect(button(page, "Approve")).toHaveCount(0);
  expect(await violationsOn(page)).toEqual([]);
  await page.getByRole("button", { name: "Reject", exact: true }).click();
  await expect(page.getByText("No edit is waiting.")).toBeVisible();
});

test("a moderator asks for notices by email, and an admin sends a test", async ({
  page,
  wiki,
  services: { chat, smtp, db },
}) => {
  await sessionIn(wiki, "moderator", "Robin");
  await db.redis.hset(db.key("account:robin"), { email: "r@example.org", emailConfirmed: "true" });
  await signIn(page, "Robin");
  await page.getByLabel("Email me when").check();
  await button(page, "Save choice").click();
  await expect(page.getByText("Your choice is saved.")).toBeVisible();
  await expect(page.getByLabel("Email me when")).toBeChecked();
  expect(await violationsOn(page)).toEqual([]);

  await page.context().clearCookies();
  await signInAsOwner(page, wiki);
  await page.goto("/admin/services");
  await button(page, "Send a test notice").click();
  await expect(page.getByText("Sent by webhook. Sent by email.")).toBeVisible();
  expect([chat.requests.length, smtp.messages[0].to]).toEqual([1, ["r@example.org"]]);
});
