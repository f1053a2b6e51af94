/** Keeps a deploy preview away from production's data. Web-standard: the edge imports it too. */

export type Variables = Record<string, string | undefined>;

/** Netlify's `context.deploy`. */
export interface Deploy {
  context?: string;
}

/** Pull requests, branch deploys and `netlify dev`. A scheduled run is never one, named or not. */
export function isPreview(deploy: Deploy | undefined): boolean {
  return Boolean(deploy?.context) && deploy?.context !== "production";
}

/** Netlify gives every deploy the same variables unless told otherwise, so a preview alters them. */
export function variablesFor(deploy: Deploy | undefined, variables: Variables): Variables {
  if (!isPreview(deploy)) return variables;
  const { HEDGEROW_SECRET: secret, HEDGEROW_GITHUB_REPO: live } = variables;
  const own = variables.HEDGEROW_PREVIEW_GITHUB_REPO;
  const hasOwnRepository = Boolean(own) && own?.toLowerCase() !== live?.toLowerCase();
  return {
    ...variables,
    HEDGEROW_REDIS_NAMESPACE: `${variables.HEDGEROW_REDIS_NAMESPACE || "hedgerow"}-preview`,
    // Anyone can sign up on a preview under any name. That cookie must mean nothing in production.
    HEDGEROW_SECRET: secret && `${secret}:preview`,
    HEDGEROW_BUILD_HOOK: undefined,
    ...(hasOwnRepository
      ? {
          HEDGEROW_GITHUB_REPO: own,
          HEDGEROW_GITHUB_BRANCH: undefined,
          HEDGEROW_CONTENT_DIR: undefined,
        }
      : { HEDGEROW_READ_ONLY: "1" }),
  };
}
