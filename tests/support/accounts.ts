import type { Page } from "@playwright/test";
import type { Wiki } from "./wiki.ts";

export const PASSWORD = "four unrelated words here";

export function postForm(wiki: Wiki, path: string, fields: Record<string, string>, init = {}) {
  return wiki.fetch(path, { method: "POST", body: new URLSearchParams(fields), ...init });
}

/** The Cookie header that a browser would send after this reply. */
export function cookieFrom(response: Response): string {
  const pairs = response.headers.getSetCookie().map((cookie) => cookie.split(";")[0]);
  if (pairs.length === 0) throw new Error(`A reply with status ${response.status} set no cookie.`);
  return pairs.join("; ");
}

/** Makes an account with `PASSWORD` in a group ("newbie" for none), and gives its Cookie header. */
export async function sessionIn(wiki: Wiki, group: string, name = `A ${group}`): Promise<string> {
  const json = { name, groups: group === "newbie" ? [] : [group] };
  const made = await wiki.fetch("/api/admin/people", { method: "POST", admin: true, json });
  const token = new URL((await made.json()).link).searchParams.get("token");
  return cookieFrom(await postForm(wiki, "/reset-password", { token, password: PASSWORD }));
}

export async function signInAsOwner(page: Page, wiki: Wiki) {
  await page.goto(`${wiki.url}/login`);
  await page.getByText("I run this wiki").click();
  await page.getByLabel("Admin token").fill(wiki.adminToken);
  await page.getByRole("button", { name: "Use the token" }).click();
  await page.waitForURL(/\/admin/);
}

async function submit(page: Page, name: string, password: string, button: string) {
  await page.getByLabel("Name", { exact: true }).fill(name);
  await page.getByLabel("Password", { exact: true }).fill(password);
  await page.getByRole("main").getByRole("button", { name: button }).click();
}

export async function signUp(page: Page, name: string, email = "") {
  await page.goto("/signup?next=/account");
  await page.getByLabel("Email").fill(email);
  await submit(page, name, PASSWORD, "Create account");
}

export async function signIn(page: Page, name: string, password = PASSWORD) {
  await page.goto("/login?next=/account");
  await submit(page, name, password, "Sign in");
}
