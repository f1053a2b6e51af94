/** The variables that one deploy works with. Web-standard: the edge imports it too. */

export type Variables = Record<string, string | undefined>;

/** Netlify's `context.deploy`. */
export interface Deploy {
  context?: string;
  published?: boolean;
}

export type DeployKind = "live" | "preview" | "old";

/**
 * Previews are pull requests, branch deploys and `netlify dev`. An old deploy was made for
 * production and is not the published one. A scheduled run may name no context, and is live.
 */
export function deployKind(deploy: Deploy | undefined): DeployKind {
  if (!deploy?.context) return "live";
  if (deploy.context !== "production") return "preview";
  return deploy.published === false ? "old" : "live";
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

/**
 * An old deploy keeps its address and the variables that it was built with, which may since have
 * leaked and been changed. So it forgets them: no token, cookie or emailed link is good there.
 */
function forOldDeploy(variables: Variables): Variables {
  return {
    ...variables,
    HEDGEROW_OLD_DEPLOY: "1",
    HEDGEROW_READ_ONLY: "1",
    HEDGEROW_SECRET: crypto.randomUUID(),
    HEDGEROW_ADMIN_TOKEN: crypto.randomUUID(),
    HEDGEROW_WEBHOOK_SECRET: undefined,
    HEDGEROW_GITHUB_CLIENT_ID: undefined,
    HEDGEROW_GITHUB_CLIENT_SECRET: undefined,
    HEDGEROW_SMTP_URL: undefined,
    HEDGEROW_BUILD_HOOK: undefined,
    HEDGEROW_NOTIFY_URL: undefined,
  };
}

/** Netlify gives a preview production's variables, so they are turned away from its data here. */
export function variablesFor(deploy: Deploy | undefined, given: Variables): Variables {
  const variables = tidy(given);
  const kind = deployKind(deploy);
  if (kind === "live") return variables;
  if (kind === "old") return forOldDeploy(variables);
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
