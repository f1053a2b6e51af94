import { test } from "../support/browser.ts";
import { playStory, SMALL_WIKI } from "../support/story.ts";

test.use({ wikiOptions: { pages: SMALL_WIKI.pages, realistic: true } });

test("the main story, with the real services' delays", ({ page, browser, wiki }) =>
  playStory({ page, browser, wiki }, SMALL_WIKI));
