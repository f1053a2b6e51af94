import { withoutBase } from "../../core/base-path.ts";
import type { Policy } from "./policy.ts";
import { describeRequest, type GateRequest } from "./request.ts";

/** A request from a file or typed into the tester. */
export interface RecordedRequest {
  method: string;
  /** A path with its query, or a whole URL. */
  path: string;
  headers: Record<string, string> | [string, string][];
  address?: string;
  /** A form, URL-encoded. */
  body?: string;
}

const UNKNOWN_ORIGIN = "https://wiki.invalid";
const WIKI_PATH = /^\/(wiki|info|edit|history|diff|revision|special|index\.php)(\/|$)/;

/** Not `Headers`, which throws on the bytes that real logs hold. */
function readHeaders(sent: RecordedRequest["headers"]): GateRequest["headers"] {
  const values = new Map<string, string>();
  for (const [name, value] of Array.isArray(sent) ? sent : Object.entries(sent)) {
    const key = name.trim().toLowerCase();
    const earlier = values.get(key);
    values.set(key, earlier === undefined ? value.trim() : `${earlier}, ${value.trim()}`);
  }
  return { get: (name) => values.get(name.toLowerCase()) ?? null };
}

/** With no Host header, a Referer that looks like a page of a wiki is taken for one of ours. */
function originOf(headers: GateRequest["headers"], host = headers.get("host")): string {
  const referer = URL.parse(headers.get("referer") ?? "");
  if (host) {
    return referer?.host === host ? referer.origin : (URL.parse(`https://${host}`)?.origin ?? "");
  }
  return referer && WIKI_PATH.test(withoutBase(referer.pathname)) ? referer.origin : "";
}

export function recordedRequest(
  recorded: RecordedRequest,
  policy: Policy,
  host?: string,
): GateRequest {
  const { method, path, address = "", body } = recorded;
  const headers = readHeaders(recorded.headers);
  const whole = /^https?:\/\//i.test(path) ? URL.parse(path) : null;
  const rooted = path.startsWith("/") ? path : `/${path}`;
  const url =
    whole ?? URL.parse(originOf(headers, host) + rooted) ?? new URL(UNKNOWN_ORIGIN + rooted);
  const request = describeRequest({ method, url, headers, address });
  if (body && policy.preset === "blockai") {
    request.formAction = new URLSearchParams(body).getAll("action").at(-1);
  }
  return request;
}
