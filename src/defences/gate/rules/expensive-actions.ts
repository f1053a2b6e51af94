import { lastValue } from "../../../core/mediawiki-url.ts";
import type { Rule } from "./rule.ts";

const CHEAP_ACTIONS = ["view", "info", "", "0"];
const ROUTES_THAT_ARE_ACTIONS = /^\/(edit|history)(\/|$)/;

export const expensiveActions: Rule = {
  name: "ExpensiveActions",
  description: "the action is anything but view or info",
  weight: 0.1,
  fails({ url, route, formAction }) {
    const action = formAction ?? (url.search && lastValue(url.searchParams, "action"));
    if (!CHEAP_ACTIONS.includes(action)) return true;
    // To BlockAI, opening the visual editor is a view.
    const opensVisualEditor = route.redirect !== null && url.searchParams.has("veaction");
    return ROUTES_THAT_ARE_ACTIONS.test(route.path) && !opensVisualEditor;
  },
};
