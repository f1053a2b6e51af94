import { test } from "../support/browser.ts";
import { playStory } from "../support/story.ts";

test.describe("on our own small wiki", () => {
  const shrubs = ["Hawthorn", "Blackthorn", "Hazel", "Holly", "Elder", "Spindle", "Dogwood"];
  const about = (name) =>
    `${name} is a shrub that is often planted in hedges. It flowers in spring, and its fruit feeds birds through the autumn.\n`;
  test.use({
    wikiOptions: {
      pages: Object.fromEntries(["Home", ...shrubs].map((name) => [name, about(name)])),
    },
  });

  test("a stranger edits, and the four defences do their work", ({ page, browser, wiki }) =>
    playStory(
      { page, browser, wiki },
      {
        list: "# Shorteners\n\\btinyurl\\.com\\b\n\\bbit\\.ly\\b\n",
        title: "Home",
        blanked: shrubs,
      },
    ));
});
