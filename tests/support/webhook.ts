import { createHmac } from "node:crypto";

/** A delivery as GitHub sends and signs it, as the options of a request. */
export function delivery(secret: string, body = "", event = "push") {
  const signature = `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`;
  const headers = {
    "x-github-event": event,
    "x-hub-signature-256": signature,
    "user-agent": "GitHub-Hookshot/1",
  };
  return { method: "POST", body, headers };
}
