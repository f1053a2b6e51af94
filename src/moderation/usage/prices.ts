/** The free plans, and what work costs on them. docs/costs.md gives the sources and assumptions. */

export const FREE = {
  credits: 300,
  redisCommands: 500_000,
  githubRequestsAnHour: 5000,
  githubWritesAnHour: 500,
};

export const CREDITS = { deploy: 15, request: 2 / 10_000, byte: 20 / 1e9, second: 10 / 3600 };

export interface Cost {
  credits: number;
  redisCommands: number;
  githubRequests: number;
  githubWrites: number;
}

const NOTHING: Cost = { credits: 0, redisCommands: 0, githubRequests: 0, githubWrites: 0 };

/** The cost of each thing that the wiki counts, as `npm run bench -- cost` prints it. */
export const COST_OF = {
  /** A mean over articles, searches, history and missing pages. */
  allowed: { ...NOTHING, credits: 0.00043, redisCommands: 0.62, githubRequests: 0.032 },
  stopped: { ...NOTHING, credits: 0.00022, redisCommands: 0.27 },
  edit: { credits: 0.017, redisCommands: 75, githubRequests: 2.2, githubWrites: 1 },
  /** Assumed, not counted: a function call and the checks of a save. */
  refusedEdit: { ...NOTHING, credits: 0.001, redisCommands: 20 },
  idleHour: { ...NOTHING, credits: 0.017, redisCommands: 29, githubRequests: 12 },
  deploy: { ...NOTHING, credits: CREDITS.deploy },
} satisfies Record<string, Cost>;
