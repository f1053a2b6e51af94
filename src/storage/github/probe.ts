import { SECOND } from "../../core/clock.ts";
import { GitHubClient, type GitHubOptions } from "./client.ts";

const TIMEOUT_MS = 4 * SECOND;

/** Uploads a blob that no commit names, which needs the right to write and changes nothing. */
export async function takesWrites(options: GitHubOptions): Promise<boolean> {
  // The store's own client pauses after a write that hung, which is just when this is asked.
  const client = new GitHubClient({ ...options, timeoutMs: options.timeoutMs ?? TIMEOUT_MS });
  const reply = await client.call("POST", "/git/blobs", { data: { content: "\n" } });
  if ("declined" in reply) return false;
  await reply.body.cancel();
  return true;
}
