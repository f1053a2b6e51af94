import { setTimeout as sleep } from "node:timers/promises";
import ipaddr from "ipaddr.js";
import { reasonOf } from "../../../core/log-line.ts";
import { ImportStopped, NotAvailable } from "./source.ts";

const USER_AGENT = "Hedgerow-import/1 (moves a MediaWiki to Hedgerow; one request at a time)";
const TIMEOUT_MS = 120_000;
const MAX_REDIRECTS = 5;
const MAX_REPLY_BYTES = 32 * 2 ** 20;
/** How often to ask again when the wiki says that it is busy, and when it only fails. */
const RETRIES = { busy: 12, failing: 2 };
const LONGEST_WAIT_SECONDS = 900;

const BUSY_ERROR = /^\{"error":\{"code":"(?:maxlag|ratelimited)"/;
const CHALLENGE =
  /just a moment|cf-chl|challenge-platform|anubis|not a (?:ro)?bot|captcha|checking your browser|ddos-guard|are (?:a )?human/i;

export interface Reply {
  url: URL;
  status: number;
  headers: Headers;
  body: Buffer;
}

function isPrivate({ hostname }: URL): boolean {
  const host = hostname.replace(/^\[|\]$/g, "");
  return ipaddr.isValid(host)
    ? ipaddr.process(host).range() !== "unicast"
    : /(?:^|\.)localhost\.?$/.test(host);
}

export function isChallenge({ headers, body }: Reply): boolean {
  if (headers.has("cf-mitigated")) return true;
  const isHtml = headers.get("content-type")?.includes("html") ?? false;
  const text = isHtml ? body.toString() : "";
  // MediaWiki's own pages may mention a captcha without being one.
  return CHALLENGE.test(text) && !text.includes('content="MediaWiki');
}

async function readBody(response: Response): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > MAX_REPLY_BYTES) throw new NotAvailable("the wiki's reply is too large");
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function follow(start: URL, wiki: URL): Promise<Reply> {
  let url = start;
  for (let hop = 0; hop <= MAX_REDIRECTS; hop++) {
    // The wiki chooses these addresses, and what they give is published.
    if (!/^https?:$/.test(url.protocol) || (isPrivate(url) && !isPrivate(wiki))) {
      throw new NotAvailable(`the wiki points to ${url.href}, which is not a public address`);
    }
    const response = await fetch(url, {
      headers: { "user-agent": USER_AGENT },
      redirect: "manual",
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    const { status, headers } = response;
    const body = await readBody(response);
    const location = status >= 300 && status < 400 && headers.get("location");
    if (!location) return { url, status, headers, body };
    url = new URL(location, url);
  }
  throw new NotAvailable("the wiki redirects in a loop");
}

/** Null unless the wiki asks us to come back later. */
function secondsAskedFor(reply: Reply, attempt: number): number | null {
  const isBusy =
    [429, 503].includes(reply.status) || BUSY_ERROR.test(reply.body.subarray(0, 60).toString());
  if (!isBusy || isChallenge(reply)) return null;
  const asked = reply.headers.get("retry-after") ?? "";
  const seconds = /^\d+$/.test(asked) ? Number(asked) : (Date.parse(asked) - Date.now()) / 1000;
  return Number.isNaN(seconds) ? Math.min(2 ** attempt, 60) : Math.max(Math.ceil(seconds), 1);
}

/** Fetches one address, and waits for as long as the wiki asks. Callers never overlap two. */
export async function politeFetch(
  url: URL,
  wiki: URL,
  say: (line: string) => void,
): Promise<Reply> {
  for (let attempt = 0; ; attempt++) {
    const reply = await follow(url, wiki).catch((error: unknown) => {
      if (error instanceof NotAvailable) throw error;
      if (attempt < RETRIES.failing) return null;
      const reason = reasonOf(error instanceof Error ? (error.cause ?? error) : error);
      const Fault = url.host === wiki.host ? ImportStopped : NotAvailable;
      throw new Fault(`cannot reach ${url.host}: ${reason}`);
    });
    const asked = reply && secondsAskedFor(reply, attempt);
    if (reply && asked === null) {
      if (reply.status < 500 || isChallenge(reply) || attempt >= RETRIES.failing) return reply;
    } else if (asked && (attempt >= RETRIES.busy || asked > LONGEST_WAIT_SECONDS)) {
      throw new ImportStopped(`${url.host} is busy, and asks for a wait of ${asked} seconds`);
    }
    const seconds = asked ?? 2 ** attempt;
    say(`${url.host} ${asked ? "is busy" : "did not answer"}; waiting ${seconds} s`);
    await sleep(seconds * 1000);
  }
}
