import { editDuringFlood, FLOODED_PAGES } from "../support/browser-flood.ts";
import { expect, test } from "../support/browser.ts";

test.use({ wikiOptions: { pages: FLOODED_PAGES } });

test("on default settings, people read and edit during a flood from 1,000 addresses", async ({
  wiki,
  page,
  browser,
}) => {
  const fates = await editDuringFlood({ wiki, page, browser }, 1000);
  expect(fates).toEqual({ served: 100, challenged: 900 });
});
