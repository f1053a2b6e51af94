/** Plain data apart from the schema, because loading zod would use up the edge's CPU allowance. */
export const GATE_DEFAULTS = {
  preset: "default",
  clients: {
    training: "none",
    assistant: "cheap",
    search: "cheap",
    preview: "cheap",
    feed: "cheap",
    archive: "cheap",
    crawler: "cheap",
    tool: "cheap",
    browser: "all",
  },
  budgets: {
    minutes: 10,
    pages: 100,
    pagesPerAddress: 40,
    searches: 300,
    searchesPerAddress: 150,
    proofPasses: 200,
    buttonPasses: 40,
    passesPerAddress: 20,
  },
  pass: { requests: 50, hours: 24, work: 60_000 },
} as const;
