import { gzipSync } from "node:zlib";
import { createEmulator } from "emulate";
import { packTar } from "modern-tar";
import { openGitHubStore } from "../../src/storage/github/store.ts";
import { forwardTo, startFaultProxy, status, type SeenRequest } from "./fault-proxy.ts";
import { testedRealism, withLateReads } from "./realism.ts";

const OWNER = "hedge";
const TOKEN = "test-github-token";
const CONTENTS_LIMIT = 1024 * 1024;

export const isWrite = ({ method }: SeenRequest) => method !== "GET";

/**
 * GitHub's REST API on loopback: `emulate`, behind a fault proxy that adds what GitHub documents and
 * `emulate` lacks: a check of the token, the 1 MB cut-off, and tarballs by way of a redirect.
 */
export async function startGitHub({ longHistory = false, late = testedRealism() } = {}) {
  const seed = { github: { users: [{ login: OWNER }] } };
  const emulator = await createEmulator({ service: "github", port: 0, seed });
  const forward = forwardTo(emulator.url.replace("localhost", "127.0.0.1"));
  let calls = 0;
  let repositories = 0;

  // `emulate` takes any token, and stops each one at 5,000 requests.
  const pass = (request: SeenRequest) =>
    forward({
      ...request,
      headers: { ...request.headers, authorization: `Bearer t${calls++ >> 12}` },
    });

  /** Reaches the service past any fault, as someone else's client would. */
  async function api(method: string, path: string, data?: object) {
    const body = Buffer.from(data ? JSON.stringify(data) : "");
    const reply = await pass({
      method,
      path,
      headers: { "content-type": "application/json" },
      body,
    });
    const answer = JSON.parse(reply.body);
    if (reply.status >= 400) throw new Error(`${method} ${path}: ${answer.message}`);
    return answer;
  }

  async function tarball(repository: string, revision: string) {
    const { tree } = await api("GET", `${repository}/git/trees/${revision}?recursive=1`);
    const entries = [];
    for (const { path, sha } of tree.filter(({ mode }) => mode.startsWith("100"))) {
      const { content } = await api("GET", `${repository}/git/blobs/${sha}`);
      const body = Buffer.from(content, "base64");
      entries.push({ header: { name: `wiki-${revision}/${path}`, size: body.length }, body });
    }
    return new Response(gzipSync(await packTar(entries)));
  }

  /** `emulate` takes time by the square of the commits to list them, so each is asked for once. */
  const commits = new Map();
  async function history(repository: string, query: URLSearchParams) {
    const [path, size] = [query.get("path"), Number(query.get("per_page"))];
    const end = Number(query.get("page") ?? 1) * size;
    const found = [];
    let sha = query.get("sha") ?? (await api("GET", `${repository}/git/ref/heads/main`)).object.sha;
    while (sha && found.length < end) {
      if (!commits.has(sha)) commits.set(sha, api("GET", `${repository}/commits/${sha}`));
      const { files, commit, parents } = await commits.get(sha);
      if (!path || files.some(({ filename }) => filename === path))
        found.push({ sha, commit, parents });
      sha = parents[0]?.sha;
    }
    return Response.json(found.slice(end - size));
  }

  async function serve(request: SeenRequest) {
    const [, download, repository, revision] =
      /^(\/codeload)?(\/repos\/[^/]+\/[^/]+)\/tarball\/(\w+)$/.exec(request.path) ?? [];
    if (download) return tarball(repository, revision);
    if (request.headers.authorization !== `Bearer ${TOKEN}`)
      return status(401, {}, "Bad credentials");
    if (revision) return status(302, { location: `/codeload${request.path}` });
    const [listed, query] = request.path.split("/commits?");
    if (longHistory && query?.includes("&page="))
      return history(listed, new URLSearchParams(query));
    const reply = await pass(request);
    if (isWrite(request) || !request.path.includes("/contents/") || reply.status !== 200)
      return reply;
    const file = JSON.parse(reply.body);
    return Response.json(
      file.size > CONTENTS_LIMIT ? { ...file, content: "", encoding: "none" } : file,
    );
  }

  const proxy = await startFaultProxy(late ? withLateReads(serve, late) : serve);
  const faultless = await startFaultProxy(serve);
  return {
    ...proxy,
    /** The same service, with no fault and no count. */
    faultlessUrl: faultless.url,
    api,
    /** A new, empty repository. */
    async repository() {
      const name = `wiki${++repositories}`;
      await api("POST", "/user/repos", { name, private: true });
      const options = { repo: `${OWNER}/${name}`, token: TOKEN, apiUrl: proxy.url };
      return {
        options,
        path: `/repos/${options.repo}`,
        open: (more = {}) => openGitHubStore({ ...options, ...more }),
        variables: {
          HEDGEROW_GITHUB_REPO: options.repo,
          HEDGEROW_GITHUB_TOKEN: TOKEN,
          HEDGEROW_GITHUB_API_URL: proxy.url,
        },
      };
    },
    async close() {
      await proxy.close();
      await faultless.close();
      await emulator.close();
    },
  };
}
