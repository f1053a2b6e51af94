import type { Page } from "@playwright/test";
import { signInAsOwner } from "../support/accounts.ts";
import { textBox } from "../support/admin.ts";
import { expect, test } from "../support/browser.ts";
import { changeSettings, edit, PNG, storedText } from "../support/site.ts";

const RICH = `Intro with [[Sandbox]], [[Nowhere]] and a note.[^1]

## Table

| a | b |
|---|--:|
| <kbd>x</kbd> | <img src=x onerror="alert(1)"> |

\`\`\`js
const leaf = 1;
\`\`\`

[^1]: The note.
`;

const typed = (page: Page) => page.locator("textarea[name=text]");
const preview = (page: Page) => page.getByRole("region", { name: "Preview" });
const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();

async function openEditor(page: Page, title: string) {
  await page.goto(`/wiki/${title}`);
  await page.getByRole("link", { name: /^(Edit|Create)$/ }).click();
  await page.waitForLoadState();
}

test("the editor completes links and previews exactly what is saved, with no request for it", async ({
  page,
}) => {
  const complaints = [];
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on(
    "console",
    (message) => /Content.Security/.test(message.text()) && complaints.push(message.text()),
  );
  const posts = [];
  page.on("request", (request) => request.method() === "POST" && posts.push(request.url()));

  await openEditor(page, "Meadow");
  await expect(page.getByText(/under the pseudonym\s+Anon-/)).toBeVisible();
  await textBox(page).fill("clover");
  await page.keyboard.press("ControlOrMeta+a");
  await press(page, "Bold");
  await expect(typed(page)).toHaveValue("**clover**");

  await textBox(page).clear();
  await page.keyboard.type("See [[form");
  await page.getByRole("option", { name: "Formatting" }).click();
  await expect(typed(page)).toHaveValue("See [[Formatting]]");

  await textBox(page).clear();
  await textBox(page).fill(RICH);
  await expect(preview(page).locator(".hljs-keyword")).toHaveText("const");
  await press(page, "Preview");
  const previewed = await preview(page).locator(".prose").innerHTML();
  expect(posts).toEqual([]);

  await page.getByLabel("Summary").fill("Sow a meadow");
  await press(page, "Save");
  await expect(page).toHaveURL(/\/wiki\/Meadow$/);
  await page.waitForLoadState();
  expect(await page.locator("article .prose").innerHTML()).toBe(previewed);
  expect(complaints).toEqual([]);
});

test("a draft outlives a reload and a refusal, merges when saved, and then goes", async ({
  page,
  wiki,
}) => {
  const restored = page.getByText("Your unsaved draft is back.");
  await openEditor(page, "Sandbox");
  const original = await typed(page).inputValue();
  const mine = `${original}\nRead https://spam.example/offer today.\n`;
  await textBox(page).fill(mine);
  await expect(page.getByText(/on the blacklist.*spam\.example\/offer/)).toBeVisible();

  await edit(wiki, "/edit/Sandbox", `A new first line.\n\n${original}`, { admin: true });
  await page.reload();
  await expect(restored).toBeVisible();
  await expect(typed(page)).toHaveValue(mine);

  await press(page, "Save");
  await expect(page.getByRole("alert")).toContainText("spam.example/offer");
  await openEditor(page, "Sandbox");
  await expect(typed(page)).toHaveValue(mine);

  await textBox(page).fill(`${original}\nRead a book today.\n`);
  await page.keyboard.press("ControlOrMeta+Enter");
  await expect(page.getByRole("article")).toContainText(/A new first line[^]*Read a book today/);
  await openEditor(page, "Sandbox");
  await expect(typed(page)).toHaveValue(await storedText(wiki, "Sandbox"));
  await expect(restored).toBeHidden();

  await textBox(page).fill(`${await storedText(wiki, "Sandbox")}\nA last line.\n`);
  await edit(wiki, "/edit/Sandbox", (text) => `Newer still.\n\n${text}`, { admin: true });
  await page.reload();
  await expect(page.getByText("The page has changed since")).toBeVisible();
  await textBox(page).press("ControlOrMeta+z");
  await expect(typed(page)).toHaveValue(/^Newer still/);
  await textBox(page).press("ControlOrMeta+Shift+Z");
  await expect(page.getByText("The page has changed since")).toBeVisible();
  await press(page, "Discard draft");
  await textBox(page).press("ControlOrMeta+z");
  await press(page, "Save");
  await expect(page.getByRole("article")).toContainText(/Newer still[^]*A last line/);

  await openEditor(page, "Sandbox");
  await textBox(page).fill("Second thoughts.");
  await page.reload();
  await press(page, "Discard draft");
  await page.reload();
  await expect(typed(page)).toHaveValue(await storedText(wiki, "Sandbox"));
});

test("gollum/gollum#1351: a conflict shows both sides, even after leaving and coming back", async ({
  page,
  wiki,
}) => {
  await openEditor(page, "Pond");
  await textBox(page).fill("Newts live here.");
  await edit(wiki, "/edit/Pond", "Frogs live here.", { admin: true });
  await press(page, "Save");
  await expect(page.locator("del")).toHaveText("Frogs");

  await openEditor(page, "Pond");
  await press(page, "Save");
  await expect(page.locator("ins")).toHaveText("Newts");
  await press(page, "Combine both");
  await expect(typed(page)).toHaveValue(/yours\nNewts live here\.\n=+\nFrogs live here\./);
  await page.waitForLoadState();
  await textBox(page).fill("Newts and frogs live here.");
  await press(page, "Save");
  await expect(page.getByRole("article")).toHaveText("Newts and frogs live here.");
});

function hand(page: Page, how: "paste" | "drop", name: string, bytes: Buffer) {
  return textBox(page).evaluate(
    (box, [how, name, bytes]) => {
      const data = new DataTransfer();
      data.items.add(new File([new Uint8Array(bytes)], name));
      const { x: clientX, y: clientY } = box.getBoundingClientRect();
      const init = {
        bubbles: true,
        cancelable: true,
        clipboardData: data,
        dataTransfer: data,
        clientX,
        clientY,
      };
      box.dispatchEvent(how === "paste" ? new ClipboardEvent(how, init) : new DragEvent(how, init));
    },
    [how, name, [...bytes]],
  );
}

test("decaporg/decap-cms#2516: a pasted, dropped or attached picture shows in the preview", async ({
  page,
  wiki,
}) => {
  await openEditor(page, "Album");
  await hand(page, "paste", "image.png", PNG);
  await expect(page.getByText("Sign in to upload files.")).toBeVisible();

  await signInAsOwner(page, wiki);
  await openEditor(page, "Album");
  const pictures = preview(page).getByRole("img");
  await hand(page, "paste", "image.png", PNG);
  await expect(typed(page)).toHaveValue("![image](/files/image.png)\n");
  await hand(page, "drop", "image.png", Buffer.concat([PNG, Buffer.from("another")]));
  await expect(pictures).toHaveCount(2);
  const chooser = page.waitForEvent("filechooser");
  await press(page, "Attach");
  await (await chooser).setFiles({ name: "oak (old).png", mimeType: "image/png", buffer: PNG });

  await expect(pictures).toHaveCount(3);
  for (const picture of await pictures.all())
    await expect(picture).toHaveJSProperty("naturalWidth", 1);
  expect(wiki.git("ls-files", "files").split("\n")).toHaveLength(3);
});

test.describe("without JavaScript", () => {
  test.use({ javaScriptEnabled: false });
  const textBox = (page: Page) => page.getByLabel("Page text");

  test("going back to the form never undoes an edit made meanwhile", async ({ page, wiki }) => {
    const prepend = (line: string) =>
      edit(wiki, "/edit/Sandbox", (text) => `${line}\n\n${text}`, { admin: true });
    const append = async (line: string) =>
      textBox(page).fill(`${await textBox(page).inputValue()}\n${line}\n`);
    await openEditor(page, "Sandbox");
    await append("Ferns grow here.");
    await page.getByRole("link", { name: "All pages" }).click();
    await prepend("Alder.");
    await page.goBack();
    await press(page, "Save");
    await expect(page.getByRole("article")).toContainText(/Alder[^]*Ferns/);

    await prepend("Birch.");
    await page.goBack();
    await append("Moss grows here.");
    await press(page, "Save");
    await expect(page.getByRole("article")).toContainText(/Birch[^]*Alder[^]*Ferns[^]*Moss/);
  });

  test("a page is previewed, refused, saved and held", async ({ page, wiki }) => {
    await page.goto("/");
    await page.getByRole("link", { name: "New page" }).click();
    await page.getByLabel("Title").fill("Birds / Wren");
    await press(page, "Start writing");
    await textBox(page).fill("\nA *small* bird: https://spam.example/");
    await press(page, "Preview");
    await expect(preview(page).locator("em")).toHaveText("small");

    await press(page, "Save");
    await expect(page.getByRole("alert")).toContainText("spam.example");
    await expect(textBox(page)).toHaveValue("\nA *small* bird: https://spam.example/");
    await textBox(page).fill("A small bird with a loud song.");
    await page.getByLabel("Summary").press("Enter");
    await expect(page).toHaveURL(/\/wiki\/Birds\/Wren$/);

    await changeSettings(wiki, { review: { holdAnonymous: true } });
    await openEditor(page, "Birds/Wren");
    await textBox(page).fill("A small brown bird with a loud song.");
    await press(page, "Save");
    await expect(page.getByText("Your edit is held for review")).toBeVisible();
  });
});
