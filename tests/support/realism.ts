import { lateGitHub } from "../../netlify/local/realism/late-github.ts";
import { REALISTIC } from "../../netlify/local/realism/profile.ts";
import { replyOf } from "./fault-proxy.ts";

/** Short times, with the lag still longer than a read and a write together. */
export const BRIEFLY = { githubReadMs: 10, githubWriteMs: 30, githubLagMs: 400, purgeMs: 500 };

/** With HEDGEROW_TEST_REALISTIC set, each stand-in for GitHub that a test starts has late reads, and each wiki the rest of the mode. */
export function testedRealism() {
  return process.env.HEDGEROW_TEST_REALISTIC ? BRIEFLY : undefined;
}

/** Puts the realistic mode's GitHub in front of a fault proxy's service. */
export function withLateReads(service, realism) {
  const late = lateGitHub(
    async ({ url, headers, ...call }) =>
      replyOf(await service({ ...call, headers, path: url.pathname + url.search })),
    { ...REALISTIC, ...realism },
  );
  return async ({ path, ...request }) => {
    const { headers, ...reply } = await late({ ...request, url: new URL(path, "http://a.test") });
    return { ...reply, headers: Object.fromEntries(new Headers(headers)) };
  };
}
