import { automation } from "./automation.ts";
import { coldLink } from "./cold-link.ts";
import { expensiveActions } from "./expensive-actions.ts";
import { foreignPosts } from "./foreign-posts.ts";
import { forgedBrowser } from "./forged-browser.ts";
import { invalidRequest } from "./invalid-request.ts";
import { queryParamsOrder } from "./query-params-order.ts";
import type { Rule } from "./rule.ts";
import { specialPageLock } from "./special-page-lock.ts";

export const BLOCKAI_RULES: Rule[] = [
  invalidRequest,
  specialPageLock,
  expensiveActions,
  queryParamsOrder,
  foreignPosts,
];

export const HEDGEROW_RULES: Rule[] = [coldLink, forgedBrowser, automation];
