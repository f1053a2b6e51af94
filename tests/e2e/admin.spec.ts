import { sessionIn, signIn } from "../support/accounts.ts";
import { editFrom, SPAM } from "../support/admin.ts";
import { expect, test } from "../support/browser.ts";
import { SMALL_WIKI } from "../support/busy-admin.ts";

test.use({ wikiOptions: SMALL_WIKI });

const textOf = async (wiki, title) => (await (await wiki.fetch(`/api/pages/${title}`)).json()).text;

test("a moderator clears a spam wave from the keyboard", async ({ page, wiki }) => {
  const spammer = "198.51.100.7";
  await editFrom(wiki, spammer, "Home", (text) => `${text}\nMany people find this topic useful.\n`);
  await editFrom(wiki, "192.0.2.5", "Home", (text) => `${text}Holly keeps its leaves all year.\n`);
  for (const title of ["Offer", "Deal"])
    await editFrom(wiki, spammer, title, () => SPAM("pills.test"));
  await wiki.fetch("/api/settings", {
    method: "PATCH",
    admin: true,
    json: { review: { holdAnonymous: true } },
  });
  await editFrom(wiki, "192.0.2.8", "Hazel", () => "Hazel has catkins.");
  await editFrom(wiki, "192.0.2.9", "Chatter", () => "Hello there.");

  await sessionIn(wiki, "moderator", "Robin");
  await signIn(page, "Robin");
  await page.waitForURL("/account");
  await page.goto("/admin");
  await page.getByRole("link", { name: "4 edits are waiting for review" }).click();
  const showing = (title) => expect(page.getByRole("heading", { name: title })).toBeVisible();
  const press = async (keys) => {
    await page.waitForLoadState();
    await page.keyboard.press(keys);
  };
  await showing("Offer");
  await press("j");
  await showing("Deal");
  await press("Shift+S");
  await expect(page.getByText("Blacklisted 1 domain.")).toBeVisible();
  await showing("Hazel");
  await press("a");
  await showing("Chatter");
  await press("r");
  await expect(page.getByText("No edit is waiting.")).toBeVisible();

  expect(await textOf(wiki, "Home")).toContain("Holly keeps");
  expect(await textOf(wiki, "Home")).not.toContain("Many people");
  expect([await textOf(wiki, "Hazel"), await textOf(wiki, "Offer")]).toEqual([
    "Hazel has catkins.",
    undefined,
  ]);
  expect((await editFrom(wiki, spammer, "Again", () => "Hello.")).error.code).toBe("blocked");
  expect(
    (await editFrom(wiki, "203.0.113.1", "Again", () => "http://shop.pills.test/")).error.code,
  ).toBe("spam-link");
});
