import { textBox } from "./admin.ts";
import { expect } from "./browser.ts";
import { CHROME_INSIDE, nthAddress } from "./clients.ts";

export const FLOODED_PAGES = { Home: "Welcome.", Notes: "Some notes." };

/** Eight at a time, each from its own address. `spent` resolves at the first refusal. */
function flood(wiki, requests) {
  const statuses = [];
  const spent = Promise.withResolvers();
  let next = 0;
  const crawl = async () => {
    while (next < requests) {
      const init = { headers: CHROME_INSIDE, ip: nthAddress(next++) };
      const reply = await wiki.fetch("/history/Home", init);
      await reply.arrayBuffer();
      statuses.push(reply.status);
      if (reply.status !== 200) spent.resolve();
    }
  };
  const done = Promise.all(Array.from({ length: 8 }, crawl)).then(() => statuses);
  return { spent: Promise.race([spent.promise, done]), done };
}

async function readAndEdit(page, title, box, passChallenge) {
  await page.goto(`/wiki/${title}`);
  const challenged = page.waitForResponse((reply) => reply.status() === 403);
  await page.getByRole("link", { name: "Edit", exact: true }).click();
  expect((await challenged).headers()["x-hedgerow-gate"]).toBe("challenge");
  await passChallenge();
  await box.fill(`${title} was edited during a flood.`);
  await page.getByRole("button", { name: /^Save/ }).click();
  await expect(page).toHaveURL(new RegExp(`/wiki/${title}`));
  await expect(page.getByText(`${title} was edited during a flood.`)).toBeVisible();
  const history = await page.goto(`/history/${title}`);
  expect(history.status()).toBe(200);
}

/** Two people read and edit while the flood goes on. Gives how many of its requests met each fate. */
export async function editDuringFlood({ wiki, page, browser }, requests) {
  const plain = await (await browser.newContext({ javaScriptEnabled: false })).newPage();
  const pressContinue = () => plain.getByRole("button", { name: "Continue" }).click();
  const { spent, done } = flood(wiki, requests);
  await spent;
  await Promise.all([
    readAndEdit(page, "Home", textBox(page), async () => {}),
    readAndEdit(plain, "Notes", plain.getByLabel("Page text"), pressContinue),
  ]);
  const statuses = await done;
  const count = (wanted) => statuses.filter((status) => status === wanted).length;
  return { served: count(200), challenged: count(403) };
}
