import { requireRight } from "../../accounts/rights.ts";
import { reasonOf } from "../../core/log-line.ts";
import { refuse, type Refusal } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import { channelsOf } from "./deliver.ts";
import { itemOf } from "./message.ts";
import { webhookChannel } from "./webhook.ts";

const TEST = { topic: "test", text: "This is a test. Notices reach you.", path: "/admin/services" };
const UNUSABLE =
  "HEDGEROW_NOTIFY_URL is not an http or https address that this wiki may contact. A local wiki needs --online.";

/** Sends at once on every channel, outside the hourly pace, and says how each did. */
export async function sendTestNotice(visit: Visit): Promise<{ message: string } | Refusal> {
  const { backend, settings, editor } = visit;
  const denied = requireRight(editor, "settings");
  if (denied) return denied;
  if (backend.variable("HEDGEROW_NOTIFY_URL") && !webhookChannel(backend))
    return refuse("invalid-request", UNUSABLE);
  const channels = channelsOf(backend);
  if (channels.length === 0)
    return refuse("invalid-request", "Set HEDGEROW_NOTIFY_URL, or set up email, first.");

  const results = await Promise.all(
    channels.map((channel) =>
      channel.send(settings, [itemOf(backend, TEST)]).then(
        (sent) => ({
          failed: false,
          text: sent ? `Sent by ${channel.name}.` : "No moderator has asked for notices by email.",
        }),
        (error: unknown) => ({
          failed: true,
          text: `Not sent by ${channel.name}: ${reasonOf(error)}`,
        }),
      ),
    ),
  );
  const message = results.map(({ text }) => text).join(" ");
  return results.some(({ failed }) => failed) ? refuse("unavailable", message) : { message };
}
