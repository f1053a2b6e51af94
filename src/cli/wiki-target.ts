import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { useDataFolder } from "../../netlify/local/data-folder.ts";
import { keptSecret } from "../../netlify/local/data/kept-secret.ts";
import { DEFAULT_DATA_FOLDER } from "../../netlify/local/data/services.ts";
import { variablesFor, type Variables } from "../settings/variables.ts";
import { reasonOf } from "../core/log-line.ts";
import { openDatabase, type Database } from "../storage/database.ts";
import { UsageError } from "./usage-error.ts";

/** The wiki that an operator's command works on. */
export interface WikiTarget extends AsyncDisposable {
  /** The data folder of a local wiki; null for a deployed one. */
  folder: string | null;
  variables: Variables;
}

const TIMEOUT_MS = 30_000;

const secretFile = (folder: string): string => join(folder, "secret");

export const holdsWiki = (folder: string): boolean => existsSync(join(folder, "content"));

export function parseFileArguments(
  command: string,
  args: string[],
): { file: string; data?: string } {
  const options = { data: { type: "string" } } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const [file] = positionals;
  if (!file || positionals.length > 1)
    throw new UsageError(`usage: hedgerow ${command} FILE [--data DIR]`);
  return { file, ...values };
}

/** `--data` names a local wiki. Without it, a deployed wiki's variables outrank the default folder. */
export async function openTarget(
  data: string | undefined,
  { create = false } = {},
): Promise<WikiTarget> {
  const { UPSTASH_REDIS_REST_URL, HEDGEROW_GITHUB_REPO } = process.env;
  const folder = data ?? DEFAULT_DATA_FOLDER;
  const isUsable = create || holdsWiki(folder);
  if (data === undefined && (UPSTASH_REDIS_REST_URL || HEDGEROW_GITHUB_REPO || !isUsable)) {
    return {
      folder: null,
      variables: variablesFor(undefined, process.env),
      [Symbol.asyncDispose]: () => Promise.resolve(),
    };
  }
  if (!isUsable) throw new UsageError(`there is no wiki in ${folder}`);
  const opened = await useDataFolder(folder);
  const variables = {
    HEDGEROW_REDIS_NAMESPACE: process.env.HEDGEROW_REDIS_NAMESPACE,
    ...opened.variables,
  };
  return { folder, variables, [Symbol.asyncDispose]: () => opened.close() };
}

/** Variables left in a shell choose a wiki silently, so each command says which one it used. */
export function nameOf({ folder, variables }: WikiTarget): string {
  if (folder) return `the local wiki in ${folder}`;
  const host = URL.parse(variables.UPSTASH_REDIS_REST_URL ?? "")?.host;
  return host ? `the wiki whose Redis is ${host}` : "the wiki that the environment names";
}

/** Runs work on the wiki's Redis. A fault ends as one line, with no command quoted in it. */
export async function withRedis<T>(
  { variables }: WikiTarget,
  work: (db: Database) => Promise<T>,
): Promise<T> {
  const { UPSTASH_REDIS_REST_URL: url, UPSTASH_REDIS_REST_TOKEN: token } = variables;
  if (!url || !token || !/^https?:\/\//.test(url)) {
    throw new UsageError("set UPSTASH_REDIS_REST_URL and UPSTASH_REDIS_REST_TOKEN, or use --data");
  }
  const namespace = variables.HEDGEROW_REDIS_NAMESPACE || undefined;
  try {
    return await work(openDatabase({ url, token, namespace, timeoutMs: TIMEOUT_MS }));
  } catch (error) {
    throw new UsageError(`cannot use Redis: ${reasonOf(error)}`);
  }
}

/** The secret in use, if it is one that the local host made and keeps in its data folder. */
export function readKeptSecret({ folder, variables }: WikiTarget): string | null {
  const file = folder && secretFile(folder);
  const kept = file && existsSync(file) ? keptSecret(file) : null;
  return kept === variables.HEDGEROW_SECRET ? kept : null;
}

export function writeKeptSecret(folder: string, secret: string): void {
  writeFileSync(secretFile(folder), `${secret}\n`, { mode: 0o600, flush: true });
}
