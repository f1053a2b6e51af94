/** Checks of the content repository, and of the token that reaches it. */
import { access, constants } from "node:fs/promises";
import { join } from "node:path";
import { DAY } from "../../core/clock.ts";
import type { Backend } from "../../storage/backend.ts";
import { GitHubClient } from "../../storage/github/client.ts";
import { failed, ok, warning, type Finding } from "./check.ts";

const EXPIRY_WARNING_DAYS = 21;
const FEW_REQUESTS = 500;

export async function checkRepository({ content }: Backend): Promise<Finding> {
  const head = await content.head();
  return ok(
    head ? `Readable, at commit ${head.slice(0, 7)}.` : "Empty. The first visit sets it up.",
  );
}

async function checkToken(backend: Backend): Promise<Finding> {
  const client = new GitHubClient({
    repo: backend.variable("HEDGEROW_GITHUB_REPO") ?? "",
    token: backend.variable("HEDGEROW_GITHUB_TOKEN") ?? "",
    apiUrl: backend.variable("HEDGEROW_GITHUB_API_URL"),
  });
  const { headers, body } = await client.repository();
  await body.cancel();
  // A blob that no commit names needs the right to write, and changes nothing.
  const written = await client.call("POST", "/git/blobs", { data: { content: "\n" } });
  if (!("declined" in written)) await written.body.cancel();
  else if (written.declined === 404) {
    return failed(
      "The token cannot write.",
      'Give HEDGEROW_GITHUB_TOKEN "Contents: read and write".',
    );
  }

  const expires = Date.parse(String(headers["github-authentication-token-expiration"]));
  const days = Math.floor((expires - backend.db.clock()) / DAY);
  if (days < EXPIRY_WARNING_DAYS) {
    return warning(
      `The token expires in ${days} days.`,
      "Make a new one, set HEDGEROW_GITHUB_TOKEN and deploy.",
    );
  }
  const left = Number(headers["x-ratelimit-remaining"]);
  if (left < FEW_REQUESTS) {
    return warning(
      `The token has ${left} requests left this hour.`,
      "Do not share its account with other busy programs.",
    );
  }
  return ok("The token may write to the repository.");
}

export async function checkWriting(backend: Backend): Promise<Finding> {
  const folder = backend.variable("HEDGEROW_CONTENT_DIR");
  if (!folder) return checkToken(backend);
  await access(join(folder, ".git"), constants.W_OK);
  return ok("The repository's folder is writable.");
}

export function checkWebhook(backend: Backend): Finding {
  if (backend.variable("HEDGEROW_CONTENT_DIR"))
    return ok("Not needed: the local host watches the repository.");
  if (backend.variable("HEDGEROW_WEBHOOK_SECRET"))
    return ok("Signed deliveries to /api/webhook are accepted.");
  return warning(
    "Not set up, so a push from outside shows only after the next upkeep.",
    "Set HEDGEROW_WEBHOOK_SECRET, and add a webhook to /api/webhook with that secret to the repository.",
  );
}
