import type { Rule } from "./rule.ts";

export const foreignPosts: Rule = {
  name: "ForeignPosts",
  description: "a POST has no Referer",
  weight: 0.1,
  fails: ({ method, headers }) => method === "POST" && !headers.get("referer"),
};
