import { PASSWORD, signIn, signInAsOwner, signUp } from "../support/accounts.ts";
import { textBox } from "../support/admin.ts";
import { violationsOn } from "../support/axe.ts";
import { expect, test as base } from "../support/browser.ts";
import { startSmtp } from "../support/smtp.ts";

const NEW_PASSWORD = "quite another password";

const test = base.extend({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from the pattern.
  smtp: async ({}, use) => {
    const smtp = await startSmtp();
    await use(smtp);
    await smtp.close();
  },
  wikiOptions: ({ smtp }, use) => use({ env: smtp.variables }),
});

const main = (page) => page.getByRole("main");
const press = (page, name) => main(page).getByRole("button", { name, exact: true }).click();

async function expectAccessible(page) {
  expect(await violationsOn(page), page.url()).toEqual([]);
}

async function signOut(page) {
  await page.goto("/account");
  await press(page, "Sign out");
  await page.waitForURL((url) => url.pathname !== "/account");
}

test.describe("without JavaScript", () => {
  test.use({ javaScriptEnabled: false });

  test("a person signs up, confirms their email and resets a forgotten password", async ({
    page,
    smtp,
  }) => {
    const openMail = async (count) => {
      await expect.poll(() => smtp.messages.length).toBe(count);
      await page.goto(smtp.messages.at(-1).link.href);
    };
    await signUp(page, "Ada Byron", "ada@example.org");
    await expect(main(page)).toContainText("newbie");
    await openMail(1);
    await press(page, "Confirm email");
    await expect(main(page)).toContainText("Your email is confirmed");
    await signOut(page);

    await signUp(page, "Аda_Byron", "other@example.org");
    await expect(page.getByRole("alert")).toContainText('the account "Ada Byron"');
    await expect(page.getByLabel("Email")).toHaveValue("other@example.org");

    await signIn(page, "ada byron", "forgotten");
    await expect(page.getByRole("alert")).toContainText("do not match");
    await page.getByRole("link", { name: "Forgot your password?" }).click();
    await page.getByLabel("Name or email").fill("ada@example.org");
    await press(page, "Send a reset link");
    await openMail(2);
    await page.getByLabel("New password").fill(NEW_PASSWORD);
    await press(page, "Set password");
    await expect(main(page)).toContainText("Your new password is set");
    await press(page, "Sign out everywhere");

    await openMail(2);
    await expect(page.getByRole("alert")).toContainText("has been used");
    await signIn(page, "Ada Byron", NEW_PASSWORD);
    await expect(main(page)).toContainText("Confirmed.");
  });
});

test("the owner makes the first admin, and every form is accessible", async ({ page, wiki }) => {
  await page.goto(`/setup#token=${encodeURIComponent(wiki.adminToken)}`);
  await expect(page.getByLabel("Admin token")).toHaveValue(wiki.adminToken);
  await expect(page).toHaveURL("/setup");
  await expectAccessible(page);
  await page.getByLabel("Name", { exact: true }).fill("Admin");
  await page.getByLabel("Password", { exact: true }).fill(PASSWORD);
  await press(page, "Create admin account");
  await page.waitForURL(/\/admin/);

  await page.goto("/account");
  await expect(main(page)).toContainText("autoconfirmed, admin");
  expect(await page.evaluate(() => document.cookie)).toBe("hedgerow_user=Admin");
  for (const path of ["/account", "/login", "/signup", "/reset-password?token=old"]) {
    await page.goto(path);
    await expectAccessible(page);
  }

  await signOut(page);
  await signInAsOwner(page, wiki);
  await page.goto("/account");
  await expect(main(page)).toContainText("signed in with the admin token");
});

test("a blocked person learns why and keeps their text, and saves it once unblocked", async ({
  browser,
  page,
  wiki,
}) => {
  const text = "Hawthorn makes a dense hedge, and blackbirds nest in it.";
  const reason = "Please read the house rules";
  const save = () =>
    main(page)
      .getByRole("button", { name: /^Save|^Publish/ })
      .click();
  await signUp(page, "Ada");
  await page.waitForURL("/account");
  await page.goto("/edit/Hawthorn");
  await textBox(page).fill(text);

  const owner = await (await browser.newContext()).newPage();
  await signInAsOwner(owner, wiki);
  await owner.goto(`${wiki.url}/admin/blocks`);
  await owner.getByLabel("Account, pseudonym").fill("ada");
  await owner.getByLabel("Reason").fill(reason);
  await press(owner, "Block");
  await expect(main(owner)).toContainText("Blocked Ada");
  await save();
  await expect(page.getByRole("alert")).toContainText(reason);
  await expect(page.locator("textarea[name=text]")).toHaveValue(text);

  await owner.getByRole("button", { name: "Unblock" }).click();
  await expect(main(owner)).toContainText("Unblocked Ada");
  await save();
  await page.waitForURL(/\/wiki\/Hawthorn/);
  await owner.context().close();
  expect(wiki.git("log", "-1", "--format=%an")).toBe("Ada");
});
