/** How far the local host goes in behaving like the real services. Times are milliseconds. */
export interface Realism {
  /** A round trip from a function to Redis, in the same region. */
  redisMs: number;
  /** The same from an edge process, which may be on another continent. */
  edgeRedisMs: number;
  githubReadMs: number;
  githubWriteMs: number;
  /** For this long after a write, GitHub shows the branch as it was before. */
  githubLagMs: number;
  /** An accepted purge takes effect this much later. */
  purgeMs: number;
  /** An edge process is replaced after this many requests. */
  requestsPerEdge: number;
}

/** Assumed from the vendors' documents and bug reports, not measured on the services. */
export const REALISTIC: Realism = {
  redisMs: 5,
  edgeRedisMs: 200,
  githubReadMs: 300,
  githubWriteMs: 1000,
  githubLagMs: 1500,
  purgeMs: 3000,
  requestsPerEdge: 25,
};
