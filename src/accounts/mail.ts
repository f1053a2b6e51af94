import type { Visit } from "./visit.ts";
import type { Backend } from "../storage/backend.ts";
import { isLoopback, reachableUrl } from "../storage/reachable.ts";

const TIMEOUT_MS = 10_000;

export interface Mail {
  to: string;
  subject: string;
  paragraphs: string[];
}

function mailServer(backend: Backend): { url: URL; from: string } | null {
  const url = reachableUrl(backend, backend.variable("HEDGEROW_SMTP_URL"));
  const from = backend.variable("HEDGEROW_MAIL_FROM");
  return url && from ? { url, from } : null;
}

export function canSendMail(backend: Backend): boolean {
  return mailServer(backend) !== null;
}

/** Does nothing when mail is not set up. Run it with `backend.later`, so a slow server delays nobody. */
export async function sendMail(
  { backend, settings }: Pick<Visit, "backend" | "settings">,
  mail: Mail,
): Promise<void> {
  const server = mailServer(backend);
  if (!server) return;
  const { createTransport } = await import("nodemailer");
  const transport = createTransport({
    url: server.url.href,
    // A reset link is as good as a password.
    requireTLS: !isLoopback(server.url),
    connectionTimeout: TIMEOUT_MS,
    greetingTimeout: TIMEOUT_MS,
    socketTimeout: TIMEOUT_MS,
  });
  await transport.sendMail({
    from: server.from,
    to: { name: "", address: mail.to },
    subject: `${settings.site.name}: ${mail.subject}`,
    text: `${mail.paragraphs.join("\n\n")}\n`,
  });
}
