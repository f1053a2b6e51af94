import { randomUUID } from "node:crypto";
import { gitHubOver } from "../github/api.ts";
import type { Stage } from "../exchange.ts";
import { lateGitHub } from "./late-github.ts";
import type { Realism } from "./profile.ts";
import { forwardingTo, startRelay, taking } from "./relay.ts";

type Variables = Record<string, string>;

/**
 * Puts Redis and the repository at a distance. A local repository is then reached as GitHub is, so
 * the deployed code runs. Gives the variables that the functions and the edge get instead.
 */
export async function putAtDistance(
  stack: AsyncDisposableStack,
  variables: Variables,
  realism: Realism,
): Promise<{ functions: Variables; edge: Variables }> {
  const serve = async (stage: Stage): Promise<string> =>
    stack.adopt(await startRelay(stage), (relay) => relay.close()).url;
  const { HEDGEROW_CONTENT_DIR: folder, HEDGEROW_GITHUB_API_URL: api } = variables;
  const redis = forwardingTo(variables.UPSTASH_REDIS_REST_URL ?? "");
  const functions: Variables = {
    UPSTASH_REDIS_REST_URL: await serve(taking(realism.redisMs, redis)),
  };
  if (folder) {
    const token = randomUUID();
    Object.assign(functions, {
      HEDGEROW_CONTENT_DIR: "",
      HEDGEROW_GITHUB_REPO: "local/content",
      HEDGEROW_GITHUB_BRANCH: "",
      HEDGEROW_GITHUB_TOKEN: token,
      HEDGEROW_GITHUB_API_URL: await serve(lateGitHub(gitHubOver(folder, token), realism)),
    });
  } else if (api) {
    functions.HEDGEROW_GITHUB_API_URL = await serve(lateGitHub(forwardingTo(api), realism));
  }
  const edge = { UPSTASH_REDIS_REST_URL: await serve(taking(realism.edgeRedisMs, redis)) };
  return { functions, edge };
}
