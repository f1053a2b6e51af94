import { onTestFinished } from "vitest";
import { startFaultProxy } from "./fault-proxy.ts";

function jsonIn({ headers, body }) {
  return headers["content-type"] === "application/json" ? JSON.parse(body.toString()) : {};
}

/** Each takes a request as its service does, and calls `show` with what a reader would see. */
export const CHAT_SERVICES = {
  Slack: {
    path: "/services/T000/B000/secret",
    answer: (request, show) => {
      const { text } = jsonIn(request);
      if (!text) return new Response("no_text", { status: 400 });
      show(text);
      return new Response("ok");
    },
    limited: (seconds) =>
      new Response("rate_limited", { status: 429, headers: { "retry-after": String(seconds) } }),
  },
  Discord: {
    path: "/api/webhooks/1234/secret",
    answer: (request, show) => {
      const { content } = jsonIn(request);
      if (!content) return Response.json({ code: 50006 }, { status: 400 });
      if (content.length > 2000) return Response.json({ code: 50035 }, { status: 400 });
      show(content);
      return new Response(null, { status: 204 });
    },
    limited: (seconds) =>
      Response.json(
        { message: "You are being rate limited.", retry_after: seconds, global: false },
        { status: 429 },
      ),
  },
  ntfy: {
    path: "/secret#ntfy",
    answer: ({ body }, show) => {
      // A longer body would become an attachment.
      if (body.length > 4096) return Response.json({ code: 40014, http: 400 }, { status: 400 });
      show(body.toString());
      return Response.json({ id: "a1", event: "message", topic: "secret" });
    },
    limited: () => Response.json({ code: 42901, http: 429 }, { status: 429 }),
  },
};

/** A stand-in on loopback, for one test. */
export async function startChat(name = "Slack") {
  const service = CHAT_SERVICES[name];
  const shown = [];
  const server = await startFaultProxy(async (request) =>
    service.answer(request, (text) => shown.push(text)),
  );
  onTestFinished(() => server.close());
  const variables = { HEDGEROW_NOTIFY_URL: server.url + service.path, URL: "https://wiki.test" };
  return { ...server, shown, limited: service.limited, variables };
}
