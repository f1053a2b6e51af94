/** The variables that one deploy works with. Web-standard: the edge imports it too. */

export type Variables = Record<string, string | undefined>;

/** Netlify's `context.deploy`. */
export interface Deploy {
  context?: string;
}

/** Pull requests, branch deploys and `netlify dev`. A scheduled run is never one, named or not. */
export function isPreview(deploy: Deploy | undefined): boolean {
  return Boolean(deploy?.context) && deploy?.context !== "production";
}

/** Values are pasted into a form, often from a `.env` snippet with its quotes. Empty is unset. */
function tidy(variables: Variables): Variables {
  const own = Object.entries(variables).filter(([name]) => /^(HEDGEROW|UPSTASH)_/.test(name));
  const values = own.map(([name, value]): [string, string | undefined] => [
    name,
    value?.trim().replace(/^(["'])(.*)\1$/, "$2") || undefined,
  ]);
  return { ...variables, ...Object.fromEntries(values) };
}

function previewRepository(variables: Variables): Variables {
  const { HEDGEROW_PREVIEW_GITHUB_REPO: own, HEDGEROW_GITHUB_REPO: live } = variables;
  if (!own || own.toLowerCase() === live?.toLowerCase()) return { HEDGEROW_READ_ONLY: "1" };
  return {
    HEDGEROW_GITHUB_REPO: own,
    HEDGEROW_GITHUB_BRANCH: undefined,
    HEDGEROW_CONTENT_DIR: undefined,
  };
}

/** Netlify gives a preview production's variables, so they are turned away from its data here. */
export function variablesFor(deploy: Deploy | undefined, given: Variables): Variables {
  const variables = tidy(given);
  if (!isPreview(deploy)) return variables;
  const { HEDGEROW_SECRET: secret, HEDGEROW_REDIS_NAMESPACE: namespace = "hedgerow" } = variables;
  return {
    ...variables,
    ...previewRepository(variables),
    HEDGEROW_REDIS_NAMESPACE: `${namespace}-preview`,
    // Anyone can sign up on a preview under any name. That cookie must mean nothing in production.
    HEDGEROW_SECRET: secret && `${secret}:preview`,
    HEDGEROW_BUILD_HOOK: undefined,
    HEDGEROW_NOTIFY_URL: undefined,
  };
}
