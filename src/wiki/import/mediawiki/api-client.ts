import { z } from "zod";
import { isChallenge, politeFetch, type Reply } from "./polite-fetch.ts";
import { ImportStopped, NotAvailable } from "./source.ts";

type Parameters = Record<string, string | number>;

const USE_A_DUMP = "or import an XML dump made with dumpBackup.php or Special:Export";
const LOGIN = `the wiki asks for a login. Let anonymous users read it during the import, ${USE_A_DUMP}`;

const envelope = z.looseObject({
  error: z.object({ code: z.string(), info: z.string().default("") }).optional(),
  continue: z.record(z.string(), z.union([z.string(), z.number()])).optional(),
});

function parseJson(text: string): unknown {
  try {
    // A stray byte-order mark in LocalSettings.php comes out before every reply.
    return JSON.parse(text.trim());
  } catch {
    return null;
  }
}

/** Says what answered in place of the API. */
function faultOf(reply: Reply): Error {
  const { url, status } = reply;
  const text = reply.body.toString();
  if (isChallenge(reply)) {
    return new ImportStopped(
      `${url.host} answered with a bot challenge. Exempt this computer from it, ${USE_A_DUMP}`,
    );
  }
  const api = /rel="EditURI"[^>]*href="([^"?]+)/.exec(text)?.[1];
  const isLogin = /type=["']?password/i.test(text) || /log-?in|sign[-_]?in/i.test(url.pathname);
  if (status === 401 || isLogin) return new ImportStopped(LOGIN);
  if (status >= 500) return new NotAvailable(`the wiki failed with status ${status}`);
  if (status === 403) {
    return new ImportStopped(`${url.host} refuses us (403). Allow this computer, ${USE_A_DUMP}`);
  }
  const advice = api
    ? `Try ${URL.parse(api, url)?.href}`
    : "The wiki's Special:Version page gives the address of its api.php";
  return new ImportStopped(
    `${url.origin}${url.pathname} is not a MediaWiki API (status ${status}). ${advice}`,
  );
}

/** Calls a wiki's `api.php`. */
export class ApiClient {
  readonly #api: URL;
  readonly #say: (line: string) => void;

  constructor(api: URL, say: (line: string) => void) {
    this.#api = api;
    this.#say = say;
  }

  async #call<T>(
    parameters: Parameters,
    shape: z.ZodType<T>,
  ): Promise<{ value: T; next: Parameters | undefined }> {
    const url = new URL(this.#api.pathname, this.#api);
    const all = { ...parameters, format: "json", formatversion: 2, maxlag: 5 };
    for (const [key, value] of Object.entries(all)) url.searchParams.set(key, String(value));
    const reply = await politeFetch(url, this.#api, this.#say);
    const { data } = envelope.safeParse(parseJson(reply.body.toString()));
    if (data?.error?.code === "readapidenied") throw new ImportStopped(LOGIN);
    if (data?.error) throw new NotAvailable(`the wiki says: ${data.error.info || data.error.code}`);
    const parsed = shape.safeParse(data);
    if (parsed.success) return { value: parsed.data, next: data?.continue };
    if (!data?.query && !data?.parse) throw faultOf(reply);
    throw new NotAvailable("the reply is not that of MediaWiki 1.25 or later");
  }

  async get<T>(parameters: Parameters, shape: z.ZodType<T>): Promise<T> {
    return (await this.#call(parameters, shape)).value;
  }

  /** Each part of a query's answer, following its continuation. */
  async query<T>(parameters: Parameters, shape: z.ZodType<T>): Promise<T[]> {
    const part = z.union([
      z.object({ query: shape }).transform(({ query }) => [query]),
      // A generator that finds nothing gives no `query` at all.
      z
        .looseObject({})
        .refine(isEmptyPart)
        .transform((): T[] => []),
    ]);
    const parts: T[] = [];
    const seen = new Set<string>();
    let next: Parameters | undefined = { continue: "" };
    while (next) {
      const position = JSON.stringify(next);
      if (seen.has(position)) throw new ImportStopped("the wiki's listing repeats without end");
      seen.add(position);
      const answer: { value: T[]; next: Parameters | undefined } = await this.#call(
        { action: "query", ...parameters, ...next },
        part,
      );
      parts.push(...answer.value);
      next = answer.next;
    }
    return parts;
  }

  async download(address: string): Promise<Uint8Array> {
    const url = URL.parse(address, this.#api);
    if (!url) throw new NotAvailable("the wiki gives no address for it");
    const reply = await politeFetch(url, this.#api, this.#say);
    if (isChallenge(reply)) throw new NotAvailable(`${url.host} answered with a bot challenge`);
    if (reply.status !== 200) throw new NotAvailable(`its download gave status ${reply.status}`);
    if (reply.headers.get("content-type")?.includes("html") && !/\.html?$/i.test(url.pathname)) {
      throw new NotAvailable("its download gave a web page, such as a login form");
    }
    return reply.body;
  }
}

function isEmptyPart(part: object): boolean {
  return !("query" in part) && ("batchcomplete" in part || "continue" in part);
}
