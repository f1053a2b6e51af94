import type { Rule } from "./rule.ts";

const REQUIRED = ["user-agent", "accept", "accept-encoding"];

export const invalidRequest: Rule = {
  name: "InvalidRequest",
  description: "User-Agent, Accept or Accept-Encoding is missing, empty or 0",
  weight: 0.3,
  fails: ({ headers }) => REQUIRED.some((name) => (headers.get(name) || "0") === "0"),
};
