/** Posts notices to HEDGEROW_NOTIFY_URL. The address is a secret, so no error names it. */
import { setTimeout as sleep } from "node:timers/promises";
import { unescape } from "node:querystring";
import { z } from "zod";
import { reachableUrl } from "../../storage/reachable.ts";
import { DAY, HOUR, SECOND } from "../../core/clock.ts";
import type { Backend } from "../../storage/backend.ts";
import { NotDelivered, RETRY_MS, type Channel } from "./channel.ts";
import { inertText } from "./inert-text.ts";
import { paragraphsOf, type Item } from "./message.ts";

const TIMEOUT_MS = 4 * SECOND;
/** A rate limit that ends this soon is waited out on the spot. */
const SHORT_WAIT_MS = 3 * SECOND;
const DISCORD_SUPPRESS_EMBEDS = 4;

interface Post {
  headers: Record<string, string>;
  body: string;
}

const base64 = (text: string): string => Buffer.from(text).toString("base64");

/** ntfy shows the body as it is. A header can carry only ASCII, so the title is encoded. */
function ntfyPost(site: string, items: Item[]): Post {
  const click = URL.parse(items[0]?.url ?? "")?.href;
  return {
    headers: { title: `=?UTF-8?B?${base64(site)}?=`, ...(click && { click }) },
    body: paragraphsOf(items).join("\n\n"),
  };
}

/** Slack reads `text`, Discord reads `content`, and each ignores the other's fields. */
function jsonPost(site: string, notices: Item[]): Post {
  const text = `${site}: ${paragraphsOf(notices).join("\n\n")}`;
  const slack = { text, unfurl_links: false, unfurl_media: false };
  const discord = {
    content: text,
    allowed_mentions: { parse: [] },
    flags: DISCORD_SUPPRESS_EMBEDS,
  };
  return {
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ ...slack, ...discord, site, notices }),
  };
}

/** Slack and Discord send the header, and Discord gives fractions of a second in the body. */
async function waitAskedFor(response: Response): Promise<number> {
  const body = z
    .object({ retry_after: z.number() })
    .safeParse(await response.json().catch(() => null));
  const seconds = body.data?.retry_after ?? Number(response.headers.get("retry-after") ?? NaN);
  return seconds >= 0 ? Math.min(Math.ceil(seconds * SECOND), DAY) : RETRY_MS;
}

async function post(address: URL, { headers, body }: Post): Promise<NotDelivered | null> {
  const { origin, pathname, search, username, password } = address;
  const login = base64(`${unescape(username)}:${unescape(password)}`);
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  const response = await fetch(origin + pathname + search, {
    method: "POST",
    headers: { ...headers, ...((username || password) && { authorization: `Basic ${login}` }) },
    body,
    redirect: "manual",
    signal,
  }).catch(() => null);
  // With no answer it may have arrived, and an early second try would break the hourly pace.
  if (!response && signal.aborted) return new NotDelivered("The address did not answer.", HOUR);
  if (!response) return new NotDelivered("The address cannot be reached.", RETRY_MS);
  const { ok, status } = response;
  const message = `The address answered ${status}.`;
  if (status === 429) return new NotDelivered(message, await waitAskedFor(response));
  await response.body?.cancel().catch(() => null);
  return ok ? null : new NotDelivered(message, status >= 500 ? RETRY_MS : HOUR);
}

export function webhookChannel(backend: Backend): Channel | null {
  const url = reachableUrl(backend, backend.variable("HEDGEROW_NOTIFY_URL"));
  if (!url || !/^https?:$/.test(url.protocol)) return null;
  const format = url.hostname.startsWith("ntfy.") || url.hash === "#ntfy" ? ntfyPost : jsonPost;
  return {
    name: "webhook",
    async send({ site }, items) {
      const message = format(inertText(site.name, 50), items);
      let failure = await post(url, message);
      if (failure && failure.waitMs <= SHORT_WAIT_MS) {
        await sleep(failure.waitMs);
        failure = await post(url, message);
      }
      if (failure) throw failure;
      return true;
    },
  };
}
