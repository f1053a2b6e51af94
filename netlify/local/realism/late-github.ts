import { z } from "zod";
import type { Answer, Call, Stage } from "../exchange.ts";
import type { Realism } from "./profile.ts";
import { taking } from "./relay.ts";

const ROUTE = /^(.*?\/repos\/[^/]+\/[^/]+)(\/.*)?$/;
const movedRef = z.object({ sha: z.string(), force: z.boolean().optional() });
const withParents = z.object({ parents: z.array(z.object({ sha: z.string() })) });

function jsonAnswer(status: number, body: object): Answer {
  const headers = new Headers({ "content-type": "application/json" });
  return { status, headers, body: Buffer.from(JSON.stringify(body)) };
}

const jsonOf = ({ body }: Answer | Call): unknown => JSON.parse(body.toString());

/** The query key by which a read names a commit; undefined for a read that lag cannot touch. */
function revisionKey(route: string): string | undefined {
  if (route === "/commits") return "sha";
  return route.startsWith("/contents/") ? "ref" : undefined;
}

/**
 * GitHub's round trips and late reads, in front of any copy of its API. Writes always meet the true
 * branch. Reads that name no commit see it as it was `githubLagMs` ago.
 */
export function lateGitHub(next: Stage, realism: Realism): Stage {
  /** Oldest first. `before` is null for a repository's first commit. */
  let unseen: { repository: string; before: string | null; shownAt: number }[] = [];

  async function write(call: Call, repository: string, route: string): Promise<Answer> {
    const answer = await next(call);
    if (answer.status >= 300) return answer;
    let commit: unknown;
    if (route.startsWith("/contents/")) {
      ({ commit } = z.object({ commit: z.unknown() }).parse(jsonOf(answer)));
    } else if (call.method === "PATCH" && route.startsWith("/git/refs/")) {
      const { sha, force } = movedRef.parse(jsonOf(call));
      // Only a pull request's branch is moved by force.
      if (force) return answer;
      const url = new URL(`${repository}/git/commits/${sha}`, call.url);
      commit = jsonOf(await next({ ...call, method: "GET", url, body: Buffer.alloc(0) }));
    } else return answer;
    const before = withParents.parse(commit).parents[0]?.sha ?? null;
    const shownAt = Date.now() + realism.githubWriteMs / 2 + realism.githubLagMs;
    unseen.push({ repository, before, shownAt });
    return answer;
  }

  async function read(call: Call, repository: string, route: string): Promise<Answer> {
    unseen = unseen.filter(({ shownAt }) => shownAt > Date.now());
    const late = unseen.find((write) => write.repository === repository);
    const key = revisionKey(route);
    const readsBranch = key
      ? !/^[\da-f]{40}$/.test(call.url.searchParams.get(key) ?? "")
      : route.startsWith("/git/ref/");
    if (!late || !readsBranch) return next(call);
    if (!late.before) return jsonAnswer(409, { message: "Git Repository is empty." });
    if (!key) return jsonAnswer(200, { object: { type: "commit", sha: late.before } });
    const url = new URL(call.url);
    url.searchParams.set(key, late.before);
    return next({ ...call, url });
  }

  return (call) => {
    const [, repository = "", route = ""] = ROUTE.exec(call.url.pathname) ?? [];
    return call.method === "GET"
      ? taking(realism.githubReadMs, () => read(call, repository, route))(call)
      : taking(realism.githubWriteMs, () => write(call, repository, route))(call);
  };
}
