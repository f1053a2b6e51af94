import { decodeText } from "../../core/decode-text.ts";
import { LIMITS } from "../../core/limits.ts";
import { mayFollow } from "../../core/reach.ts";

const MAX_REDIRECTS = 3;
const REDIRECTS = [301, 302, 303, 307, 308];

export interface Validators {
  etag: string | null;
  lastModified: string | null;
}

export type Download =
  | ({ status: "fetched"; text: string } & Validators)
  | { status: "unchanged" }
  | { status: "failed"; error: string };

export interface DownloadOptions {
  /** The headers that came with the copy in force, so that an unchanged list is not sent again. */
  known: Validators | null;
  userAgent: string;
  online: boolean;
  timeoutMs: number;
}

function failed(error: string): Download {
  return { status: "failed", error };
}

/** Counts the bytes as they are unpacked, whatever Content-Length claims. Null past the limit. */
async function readLimited(response: Response): Promise<Uint8Array | null> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > LIMITS.listBytes) return null;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function readReply(response: Response): Promise<Download> {
  const bytes = await readLimited(response);
  if (!bytes) return failed(`The reply is larger than ${LIMITS.listBytes / 2 ** 20} MiB.`);
  const [etag, lastModified] = [
    response.headers.get("etag"),
    response.headers.get("last-modified"),
  ];
  return { status: "fetched", text: decodeText(bytes), etag, lastModified };
}

async function follow(source: string, options: DownloadOptions): Promise<Download> {
  const { known, online } = options;
  const headers = new Headers({ "user-agent": options.userAgent, accept: "text/plain, */*" });
  if (known?.etag) headers.set("if-none-match", known.etag);
  if (known?.lastModified) headers.set("if-modified-since", known.lastModified);
  const signal = AbortSignal.timeout(options.timeoutMs);

  let url = new URL(source);
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const response = await fetch(url, { headers, signal, redirect: "manual" });
    if (response.status === 200) return readReply(response);
    await response.body?.cancel();
    if (response.status === 304 && known) return { status: "unchanged" };
    const location = REDIRECTS.includes(response.status) && response.headers.get("location");
    if (!location) return failed(`The server answered ${response.status}.`);
    const next = URL.parse(location, url);
    if (!next || !mayFollow(url, next, online)) {
      return failed("The server redirected to an address that is not allowed.");
    }
    url = next;
  }
  return failed(`The server redirected more than ${MAX_REDIRECTS} times.`);
}

export async function download(source: string, options: DownloadOptions): Promise<Download> {
  try {
    return await follow(source, options);
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    if (error.name === "TimeoutError") return failed("The server took too long.");
    const { message } = error.cause instanceof Error ? error.cause : error;
    return failed(`The download failed: ${message.slice(0, 200)}`);
  }
}
