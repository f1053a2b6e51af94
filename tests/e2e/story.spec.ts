import { test } from "../support/browser.ts";
import { playStory, SMALL_WIKI } from "../support/story.ts";

test.describe("on our own small wiki", () => {
  test.use({ wikiOptions: { pages: SMALL_WIKI.pages } });

  test("a stranger edits, and the four defences do their work", ({ page, browser, wiki }) =>
    playStory({ page, browser, wiki }, SMALL_WIKI));
});
