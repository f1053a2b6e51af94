import { sessionIn, signIn } from "../support/accounts.ts";
import { editFrom, SPAM } from "../support/admin.ts";
import { violationsOn } from "../support/axe.ts";
import { expect, test } from "../support/browser.ts";

const HOME = "Hawthorn flowers in May.\n\nSee [the survey](https://survey.test/hedges) for more.\n";
test.use({ wikiOptions: { pages: { Home: HOME, Hazel: "Hazel has catkins.\n" } } });

test("a moderator patrols what was published from the keyboard", async ({ page, wiki }) => {
  const textOf = async (title) => (await (await wiki.fetch(`/api/pages/${title}`)).json()).text;
  const showing = (name) => expect(page.getByRole("heading", { name, exact: true })).toBeVisible();
  const press = async (keys) => {
    await page.waitForLoadState();
    await page.keyboard.press(keys);
  };
  // In this mode nothing is held, whatever the model finds.
  const json = { vandal: { mode: "log" } };
  await wiki.fetch("/api/settings", { method: "PATCH", admin: true, json });
  const cover = "See <https://en.wikipedia.org/wiki/Hedge>.";
  await editFrom(wiki, "198.51.100.7", "Offer", () => `${SPAM("pills.test")} ${cover}`);
  await editFrom(
    wiki,
    "192.0.2.5",
    "Home",
    (text) => `${text}\nHolly keeps its leaves all year.\n`,
  );
  await editFrom(wiki, "192.0.2.6", "Elder", () => "Elder flowers in June, and fruits in August.");

  await sessionIn(wiki, "moderator", "Robin");
  await signIn(page, "Robin");
  await page.waitForURL("/account");
  await page.goto("/admin");
  await page.getByRole("link", { name: "Patrol", exact: true }).click();
  await showing("Offer");
  await expect(page.getByLabel("pills.test")).toBeChecked();
  await expect(page.getByLabel("en.wikipedia.org")).not.toBeChecked();
  for (const width of [375, 1280]) {
    await page.setViewportSize({ width, height: 800 });
    expect(await violationsOn(page)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  }
  await press("Shift+S");
  await expect(page.getByText("Blacklisted 1 domain.")).toBeVisible();

  await editFrom(wiki, "203.0.113.9", "Hazel", () => "");
  await page.reload();
  await showing("Hazel");
  await press("r");
  await expect(page.getByText("Undone.")).toBeVisible();
  await editFrom(wiki, "192.0.2.7", "Rowan", () => "Rowan has red berries, which thrushes eat.");
  await press("Shift+A");
  await expect(page.getByText("Marked 2 edits as fine.")).toBeVisible();
  await showing("Rowan");
  await press("a");
  await expect(page.getByText("There is nothing new.")).toBeVisible();

  expect(await textOf("Offer")).toBeUndefined();
  expect(await textOf("Hazel")).toBe("Hazel has catkins.\n");
  expect(await textOf("Home")).toContain("Holly keeps");
  await page.goto("/admin");
  await expect(page.getByText("5 of 5 edits")).toBeVisible();
});

test("one key settles a wave from many addresses, and spares the edit beside it", async ({
  page,
  wiki,
}) => {
  for (let at = 1; at <= 6; at++)
    await editFrom(wiki, `198.51.${at}.7`, `Offer ${at}`, () => SPAM("pills.test"));
  await editFrom(wiki, "192.0.2.5", "Hazel", () => "");
  await sessionIn(wiki, "moderator", "Robin");
  await signIn(page, "Robin");
  await page.goto("/admin/review");
  await expect(page.getByText("5 other edits are like this one")).toBeVisible();
  for (const width of [375, 1280]) {
    await page.setViewportSize({ width, height: 800 });
    expect(await violationsOn(page)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  }
  await page.keyboard.press("Shift+W");
  await expect(page.getByText("rejected 6 held edits, blocked 6 editors")).toBeVisible();
  await expect(page.getByRole("heading", { name: "Hazel" })).toBeVisible();
});
