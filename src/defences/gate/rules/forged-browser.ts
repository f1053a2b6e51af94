import { isExpensivePage } from "../request.ts";
import type { Rule } from "./rule.ts";

/** Chrome has sent Sec-Fetch-Mode since version 76, and Firefox since 90. */
const RECENT_BROWSER = /\b(Chrome|Firefox)\/(9\d|\d{3})\./;

export const forgedBrowser: Rule = {
  name: "ForgedBrowser",
  description: "a recent Chrome or Firefox asks for an expensive page without Sec-Fetch-Mode",
  weight: 0.3,
  fails: (request) =>
    isExpensivePage(request) &&
    !request.headers.get("sec-fetch-mode") &&
    RECENT_BROWSER.test(request.headers.get("user-agent") ?? ""),
};
