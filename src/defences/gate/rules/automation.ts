import { isExpensivePage } from "../request.ts";
import type { Rule } from "./rule.ts";

export const automation: Rule = {
  name: "Automation",
  description: "a headless browser asks for an expensive page",
  // Light, because owners test with one and a crawler can drop the label.
  weight: 0.2,
  fails: (request) =>
    isExpensivePage(request) && /headless/i.test(request.headers.get("user-agent") ?? ""),
};
