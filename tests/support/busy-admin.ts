import { expect } from "@playwright/test";
import { sessionIn } from "./accounts.ts";
import { editFrom, SPAM } from "./admin.ts";

const HOME = "Hawthorn flowers in May.\n\nSee [the survey](https://survey.test/hedges) for more.\n";
export const BLACKLIST = "\\bshort\\.test\\b\n";
export const SMALL_WIKI = {
  pages: { Home: HOME },
  files: { "lists/spam-blacklist.txt": BLACKLIST },
};
export const MARKUP = "<img src=x onerror=alert(1)>";

/** Gives each admin page of `SMALL_WIKI` something to show, as its owner. Gives the spammer's name. */
export async function fillAdminPages(page, wiki) {
  const button = (name) => page.getByRole("button", { name });
  await editFrom(
    wiki,
    "198.51.100.7",
    "Home",
    (text) => `${text}\nMany people find this topic useful.\n`,
  );
  await editFrom(wiki, "198.51.100.7", MARKUP, () => SPAM("pills.test"));
  await editFrom(wiki, "198.51.100.7", MARKUP, () => "http://short.test/");
  await sessionIn(wiki, "bot", "Gardener");
  const post = (path, json) =>
    wiki.fetch(`/api/admin/${path}`, { method: "POST", admin: true, json });
  await post("whitelist-link", { url: "https://short.test/ours" });
  const { name } = await (await wiki.fetch("/api/me", { ip: "198.51.100.7" })).json();
  await page.goto("/admin/protection?title=Home");
  await button("Protect").click();
  await page.goto(`/admin/editor?name=${encodeURIComponent(name)}`);
  await button("Block").click();
  await expect(button("Unblock")).toBeVisible();
  await page.goto("/admin/editor?name=Gardener");
  await button("Make a token").click();
  await expect(page.getByText("Copy the token now")).toBeVisible();
  return name;
}
