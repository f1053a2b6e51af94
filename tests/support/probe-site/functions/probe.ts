import { setTimeout as sleep } from "node:timers/promises";

let afterReplies = 0;

/** Tells what it was given, and does what the query asks. */
export default async (request, context) => {
  const query = new URL(request.url).searchParams;
  if (query.has("throw")) throw new Error("the probe threw");
  if (query.has("later")) context.waitUntil(sleep(100).then(() => afterReplies++));
  if (query.has("slow")) await sleep(300);
  const headers = new Headers(JSON.parse(query.get("headers") ?? "[]"));
  const seen = {
    url: request.url,
    ip: context.ip,
    headers: Object.fromEntries(request.headers),
    bodyBytes: (await request.arrayBuffer()).byteLength,
    afterReplies,
    unique: crypto.randomUUID(),
  };
  return Response.json(seen, { headers });
};

export const config = { path: ["/probe/*", "/open/*"], excludedPath: "/probe/excluded" };
