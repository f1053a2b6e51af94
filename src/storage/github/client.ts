import { request } from "@octokit/request";
import type { ZodType } from "zod";
import { MINUTE, SECOND, type Clock } from "../../core/clock.ts";
import { CommitDeclined, RequestRefused, StoreUnavailable } from "../content-store.ts";
import { lightFetch } from "../light-fetch.ts";
import { describeFailure, failureOf, isPermanent, waitAskedBy, type Failure } from "./failure.ts";

export interface GitHubOptions {
  /** `owner/name`. */
  repo: string;
  token: string;
  /** The repository's default branch unless given. */
  branch?: string;
  apiUrl?: string;
  timeoutMs?: number;
  clock?: Clock;
}

export type Method = "GET" | "PUT" | "POST" | "PATCH" | "DELETE";

export interface Reply {
  status: number;
  headers: Record<string, string | number | undefined>;
  body: ReadableStream<Uint8Array<ArrayBuffer>>;
}

/** GitHub understood the request and said no: 404, 409 or 422. */
export interface Declined {
  declined: number;
  message: string;
}

interface CallOptions {
  data?: object;
  timeoutMs?: number;
}

// GitHub itself gives up on a request after ten seconds.
const TIMEOUT_MS = 11 * SECOND;
const PAUSE_AFTER_HANG_MS = 2 * SECOND;

/** Requests under one repository's address. Every fault becomes `StoreUnavailable`. */
export class GitHubClient {
  readonly options: GitHubOptions;
  readonly #clock: Clock;
  readonly #pausedUntil = { read: 0, write: 0 };
  #reachedAt = -Infinity;

  constructor(options: GitHubOptions) {
    this.options = options;
    this.#clock = options.clock ?? Date.now;
  }

  /** `route` follows the repository's address and is already percent-encoded. */
  async call(method: Method, route: string, options: CallOptions = {}): Promise<Reply | Declined> {
    const kind = method === "GET" ? "read" : "write";
    const pause = this.#pausedUntil[kind] - this.#clock();
    if (pause > 0) {
      const seconds = Math.ceil(pause / SECOND);
      throw new StoreUnavailable(`GitHub is not being asked for ${seconds} s.`, seconds);
    }
    let outcome = await this.#send(method, route, options);
    // Only a read is safe to repeat: a write whose reply was lost may have taken place.
    if (kind === "read" && "failure" in outcome && outcome.failure === "error") {
      outcome = await this.#send(method, route, options);
    }
    if ("failure" in outcome) return this.#settle(kind, outcome);
    this.#reachedAt = this.#clock();
    return outcome;
  }

  async parse<T>(reply: Reply, schema: ZodType<T>): Promise<T> {
    try {
      return schema.parse(await new Response(reply.body).json());
    } catch {
      throw new StoreUnavailable("GitHub's reply was cut short, or is not from GitHub's API.");
    }
  }

  /** Null when there is no such thing. */
  async get<T>(route: string, schema: ZodType<T>): Promise<T | null> {
    const reply = await this.call("GET", route);
    if (!("declined" in reply)) return this.parse(reply, schema);
    // A repository that the token cannot see is 404 throughout, and must not pass for an empty one.
    if (reply.declined === 404 && this.#clock() - this.#reachedAt > MINUTE) await this.repository();
    return null;
  }

  /** For a write that has no reason to be declined. */
  async create<T>(route: string, data: object, schema: ZodType<T>): Promise<T> {
    const reply = await this.call("POST", route, { data });
    if ("declined" in reply)
      throw new CommitDeclined(`GitHub declined the commit: ${reply.message}`);
    return this.parse(reply, schema);
  }

  async repository(): Promise<Reply> {
    const reply = await this.call("GET", "");
    if (!("declined" in reply)) return reply;
    throw new StoreUnavailable(
      "GitHub shows no such repository. Check HEDGEROW_GITHUB_REPO, and that HEDGEROW_GITHUB_TOKEN was given access to it.",
    );
  }

  async #send(method: Method, route: string, options: CallOptions): Promise<Reply | Failure> {
    const { repo, token, apiUrl = "https://api.github.com", timeoutMs = TIMEOUT_MS } = this.options;
    const signal = AbortSignal.timeout(options.timeoutMs ?? timeoutMs);
    try {
      const { status, headers, data } = await request({
        method,
        baseUrl: apiUrl.replace(/\/$/, ""),
        url: `/repos/${encodePath(repo)}${route}`,
        headers: {
          // The object type is the one that still describes a file of over 1 MB.
          accept: `application/vnd.github${route.startsWith("/contents/") ? ".object" : ""}+json`,
          authorization: `Bearer ${token}`,
          "user-agent": "hedgerow",
          "x-github-api-version": "2022-11-28",
        },
        // An archive is read as a stream, from the address that GitHub redirects to.
        request: {
          fetch: route.startsWith("/tarball/") ? fetch : lightFetch,
          signal,
          parseSuccessResponseBody: false,
        },
        ...(options.data && { data: options.data }),
      });
      return { status, headers, body: data as Reply["body"] };
    } catch (error) {
      return failureOf(error, signal.aborted);
    }
  }

  #settle(kind: "read" | "write", failure: Failure): Declined {
    if ([404, 409, 422].includes(failure.status)) {
      return { declined: failure.status, message: failure.message };
    }
    const now = this.#clock();
    const wait = waitAskedBy(failure, now);
    if (wait === undefined && isPermanent(failure))
      throw new RequestRefused(describeFailure(failure, wait));
    // Asking on while limited can get a token banned. Writes have a tighter limit of their own.
    if (wait !== undefined) {
      this.#pausedUntil.write = now + wait * SECOND;
      if (kind === "read") this.#pausedUntil.read = now + wait * SECOND;
    }
    // Otherwise each write that waits its turn would sit through a time-out of its own.
    if (failure.failure === "hang") this.#pausedUntil[kind] = now + PAUSE_AFTER_HANG_MS;
    throw new StoreUnavailable(describeFailure(failure, wait), wait);
  }
}

export function encodePath(path: string): string {
  return path.split("/").map(encodeURIComponent).join("/");
}

export function queryString(values: Record<string, string | number | undefined>): string {
  const pairs = Object.entries(values).flatMap(([name, value]) =>
    value === undefined ? [] : [`${name}=${encodeURIComponent(value)}`],
  );
  return pairs.length > 0 ? `?${pairs.join("&")}` : "";
}
