import { isExpensivePage, type GateRequest } from "../request.ts";
import type { Rule } from "./rule.ts";

/** Safari 15 and text browsers send no Sec-Fetch-Site, and some people turn Referer off. */
function comesFromInside({ headers, url }: GateRequest): boolean {
  if (headers.get("sec-fetch-site") === "same-origin") return true;
  const referer = headers.get("referer");
  return referer !== null && URL.parse(referer)?.host === url.host;
}

export const coldLink: Rule = {
  name: "ColdLink",
  description: "an expensive page is not reached by a link inside the wiki",
  weight: 0.6,
  fails: (request) => isExpensivePage(request) && !comesFromInside(request),
};
