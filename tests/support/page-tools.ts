import type { Page } from "@playwright/test";
import { UNDEFENDED } from "./site.ts";

export const SHRUB_WIKI = {
  settings: UNDEFENDED,
  pages: {
    Home: "Read about [[Hazel#Nuts|hazel nuts]].",
    Hazel: `A common shrub.\n\n## Catkins\n\n${"Yellow.\n\n".repeat(40)}## Nuts\n\nRipe in autumn.\n`,
    Sloe: "## Fruit\n\n## Thorns\n\n## Wood",
    _Sidebar: "- [[Sloe]]",
  },
};

export const follow = (page: Page, name: string) =>
  page.getByRole("link", { name, exact: true }).first().click();
export const press = (page: Page, name: string) =>
  page.getByRole("button", { name, exact: true }).click();
