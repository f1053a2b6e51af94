import { MINUTE, SECOND } from "../../core/clock.ts";
import { sha256 } from "../../core/digest.ts";
import { logFault } from "../../core/log-line.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Backend } from "../../storage/backend.ts";
import type { Database } from "../../storage/database.ts";
import { pack } from "../../storage/packed.ts";
import { download, type Download } from "./download.ts";
import { buildIndex } from "../../defences/links/index-builder.ts";
import { storeIndex } from "./index-store.ts";
import { countRules, problemsOf, readList } from "../../defences/links/list.ts";
import { retirePieces, writePieces } from "./pieces.ts";
import { prebuildIndexes } from "./prebuild.ts";
import { copyName, readRemoteStates, REMOTE_STATES, remoteVersion } from "./remote-copy.ts";
import type { RemoteCopy, RemoteState } from "./remote-copy.ts";
import {
  reachableSources,
  remoteSources,
  repositorySources,
  repositoryVersions,
} from "./versions.ts";
import { objectionTo } from "./vet-download.ts";

const REFRESH_MS = 15 * MINUTE;
const RETRY_MS = 10 * MINUTE;
// A scheduled run starts a little early as often as late, and must not then wait for the next.
const SCHEDULE_SLACK_MS = 30 * SECOND;
const DOWNLOAD_MS = 10 * SECOND;

export interface SourceState {
  source: string;
  /** `stale`: the last try failed and an older copy is in force. `failed`: there is no copy. */
  status: "ok" | "stale" | "failed" | "pending" | "offline" | "missing";
  rules: number;
  /** Lines left out as invalid. */
  skipped: number;
  error: string | null;
  /** When the server last confirmed that our copy is current. Null for pages and files. */
  confirmedAt: number | null;
  changedAt: number | null;
  nextTryAt: number | null;
}

/** The files of the repository that are sources. Only those who edit the lists may change them. */
export function sourcePaths(settings: Settings): string[] {
  return repositorySources(settings).map(({ path }) => path);
}

function nextTry({ triedAt, error }: RemoteState): number {
  return triedAt + (error === null ? REFRESH_MS : RETRY_MS);
}

/** The copy to keep after a download, or why the download is no good. */
async function copyAfter(
  db: Database,
  url: string,
  old: RemoteCopy | null,
  reply: Download,
): Promise<RemoteCopy | string> {
  const now = db.clock();
  if (reply.status === "failed") return reply.error;
  if (reply.status === "unchanged") return old ? { ...old, confirmedAt: now } : "No copy is kept.";
  const { text, etag, lastModified } = reply;
  const id = await sha256(`${url}\n${text}`);
  if (id === old?.id) return { ...old, confirmedAt: now, etag, lastModified };

  const list = readList(text, "link");
  const objection = objectionTo(text, list);
  if (objection) return objection;
  const pieces = await writePieces(db, copyName(id), await pack(text));
  await storeIndex(db, remoteVersion(db, url, id), buildIndex(list.rules));
  const counts = { rules: countRules(list), skipped: list.invalid.length };
  return { id, pieces, ...counts, changedAt: now, confirmedAt: now, etag, lastModified };
}

/** Records a download. Its index is stored first, so that no save finds a copy without one. */
async function recordDownload(
  db: Database,
  url: string,
  old: RemoteCopy | null,
  reply: Download,
): Promise<boolean> {
  const outcome = await copyAfter(db, url, old, reply);
  const [copy, error] = typeof outcome === "string" ? [old, outcome] : [outcome, null];
  if (error) logFault(`refreshing ${new URL(url).host}`, error);
  const state: RemoteState = { triedAt: db.clock(), error, copy };
  await db.redis.hset(db.key(REMOTE_STATES), { [url]: JSON.stringify(state) });
  const changed = copy?.id !== old?.id;
  if (old && changed) await retirePieces(db, copyName(old.id), old.pieces);
  return changed;
}

async function forgetOthers(
  db: Database,
  states: Map<string, RemoteState>,
  urls: string[],
): Promise<void> {
  for (const [url, { copy }] of states) {
    if (urls.includes(url)) continue;
    await db.redis.hdel(db.key(REMOTE_STATES), url);
    if (copy) await retirePieces(db, copyName(copy.id), copy.pieces);
  }
}

/** Downloads the sources that are due. With none due it costs one Redis command. */
export async function refreshSources(
  backend: Backend,
  settings: Settings,
  { force = false, timeoutMs = DOWNLOAD_MS }: { force?: boolean; timeoutMs?: number } = {},
): Promise<void> {
  const { db, online } = backend;
  if (settings.links.mode === "off" && !force) return;
  const states = await readRemoteStates(db);
  await forgetOthers(db, states, remoteSources(settings));
  const due = reachableSources(backend, settings).filter((url) => {
    const state = states.get(url);
    return force || !state || db.clock() + SCHEDULE_SLACK_MS >= nextTry(state);
  });

  // Wikimedia asks that a robot say what it is and where its operator can be found.
  const site = URL.parse(backend.variable("URL") ?? "")?.origin ?? "self-hosted";
  const userAgent = `Hedgerow/1 (wiki link filter, refreshing its spam blacklist; ${site})`;
  const downloads = await Promise.all(
    due.map(async (url) => {
      const known = states.get(url)?.copy ?? null;
      return { url, known, reply: await download(url, { known, userAgent, online, timeoutMs }) };
    }),
  );
  let changed = false;
  for (const { url, known, reply } of downloads) {
    if (await recordDownload(db, url, known, reply)) changed = true;
  }
  if (changed) await prebuildIndexes(backend, settings);
}

const NO_COPY = {
  rules: 0,
  skipped: 0,
  error: null,
  confirmedAt: null,
  changedAt: null,
  nextTryAt: null,
};

function describeRemote(source: string, reachable: boolean, state?: RemoteState): SourceState {
  if (!state) return { ...NO_COPY, source, status: reachable ? "pending" : "offline" };
  const { copy, error } = state;
  const { rules, skipped, confirmedAt, changedAt } = copy ?? NO_COPY;
  const health = copy ? (error ? "stale" : "ok") : "failed";
  const [status, nextTryAt] = reachable
    ? ([health, nextTry(state)] as const)
    : (["offline", null] as const);
  return { source, status, rules, skipped, error, confirmedAt, changedAt, nextTryAt };
}

/** For admins, in the order of the settings. */
export async function sourceStates(backend: Backend, settings: Settings): Promise<SourceState[]> {
  const [states, files] = await Promise.all([
    readRemoteStates(backend.db),
    repositoryVersions(backend, repositorySources(settings)),
  ]);
  const describe = async (source: string): Promise<SourceState> => {
    if (remoteSources(settings).includes(source)) {
      const reachable = reachableSources(backend, settings).includes(source);
      return describeRemote(source, reachable, states.get(source));
    }
    const file = files.find((version) => version.source === source);
    if (!file) return { ...NO_COPY, source, status: "missing" };
    const list = readList(await file.text(), "link");
    const problems = problemsOf(list, "link");
    const error = problems[0] ? `Line ${problems[0].line}: ${problems[0].message}` : null;
    return {
      ...NO_COPY,
      source,
      status: "ok",
      rules: countRules(list),
      skipped: problems.length,
      error,
    };
  };
  return Promise.all([...new Set(settings.links.sources)].map(describe));
}
