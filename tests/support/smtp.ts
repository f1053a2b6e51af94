import { once } from "node:events";
import { text } from "node:stream/consumers";
import { SMTPServer } from "smtp-server";

function unquote(printable: string): string {
  return printable
    .replace(/=\r\n/g, "")
    .replace(/=([0-9A-F]{2})/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}

/** A mail server on loopback that keeps what it is sent. */
export async function startSmtp() {
  const messages: { to: string[]; link: URL }[] = [];
  const server = new SMTPServer({
    disabledCommands: ["AUTH", "STARTTLS"],
    disableReverseLookup: true,
    async onData(stream, { envelope }, done) {
      const [link] = /http:\S+/.exec(unquote(await text(stream)));
      messages.push({ to: envelope.rcptTo.map(({ address }) => address), link: new URL(link) });
      done();
    },
  });
  const listener = server.listen(0, "127.0.0.1");
  await once(listener, "listening");
  return {
    messages,
    variables: {
      HEDGEROW_SMTP_URL: `smtp://127.0.0.1:${listener.address().port}`,
      HEDGEROW_MAIL_FROM: "Wiki <wiki@example.org>",
    },
    close: () => new Promise((resolve) => server.close(resolve)),
  };
}
