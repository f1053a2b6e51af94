import type { Stage } from "../exchange.ts";

/** Netlify gives a function's redirect the request's query, unless it has one of its own. */
export function keepingQueries(origin: Stage): Stage {
  return async (call) => {
    const answer = await origin(call);
    const location = answer.headers.get("location");
    if (location && !location.includes("?")) {
      answer.headers.set(
        "location",
        location.replace(/(?=#)|$/, () => call.url.search),
      );
    }
    return answer;
  };
}
