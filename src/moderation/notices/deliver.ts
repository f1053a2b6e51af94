/** The first notice goes at once. Later ones wait, and go together at most once an hour. */
import { HOUR } from "../../core/clock.ts";
import { logFault } from "../../core/log-line.ts";
import type { Notice } from "../../core/notice.ts";
import { DEFAULT_SETTINGS } from "../../settings/schema.ts";
import { loadSettings } from "../../storage/settings-store.ts";
import type { Backend } from "../../storage/backend.ts";
import { NotDelivered, RETRY_MS, type Channel } from "./channel.ts";
import { emailChannel } from "./email.ts";
import { compose } from "./message.ts";
import { finishTurn, takeTurn } from "./waiting-notices.ts";
import { webhookChannel } from "./webhook.ts";

export function channelsOf(backend: Backend): Channel[] {
  return [webhookChannel(backend), emailChannel(backend)].filter((channel) => channel !== null);
}

async function deliver(backend: Backend, channel: Channel, added?: Notice): Promise<void> {
  const { db } = backend;
  const waiting = await takeTurn(db, channel, added);
  if (waiting.length === 0) return;
  try {
    const [{ items, done }, settings] = await Promise.all([
      compose(backend, waiting),
      // The notice may be that the settings cannot be read.
      loadSettings(backend).catch(() => DEFAULT_SETTINGS),
    ]);
    const sent = items.length > 0 && (await channel.send(settings, items));
    const finished = waiting.filter(({ topic }) => done.includes(topic));
    await finishTurn(db, channel, finished, sent ? HOUR : 0);
  } catch (error) {
    logFault(`sending a notice by ${channel.name}`, error);
    await finishTurn(db, channel, [], error instanceof NotDelivered ? error.waitMs : RETRY_MS);
  }
}

/** What `backend.notify` runs after the reply. With no channel set up, it costs no command. */
export async function raiseNotice(backend: Backend, notice: Notice): Promise<void> {
  const { db } = backend;
  const channels = channelsOf(backend);
  if (channels.length === 0) return;
  const { topic, quietMs: px } = notice;
  if (px && !(await db.redis.set(db.key(`limit:notice-raised:${topic}`), "1", { nx: true, px })))
    return;
  await Promise.all(channels.map((channel) => deliver(backend, channel, notice)));
}

export async function sendDueNotices(backend: Backend): Promise<void> {
  await Promise.all(channelsOf(backend).map((channel) => deliver(backend, channel)));
}
