/** Runs in a new Deno process: loads the bundled edge function, and answers one request. */
import { cpuUsage } from "node:process";

const [bootstrap, bundle, path, headers] = Deno.args;
const cpuMs = () => (cpuUsage().user + cpuUsage().system) / 1000;

// The platform has loaded its own code and made the request before it calls us.
await import(bootstrap);
const request = new Request(`https://wiki.example${path}`, { headers: JSON.parse(headers) });
const fromOrigin = new Response("page");
const pending = [];
// Every thread is counted, so let the background work of start-up end first.
await new Promise((resolve) => setTimeout(resolve, 200));

const started = cpuMs();
const { default: handle } = await import(bundle);
const loaded = cpuMs();
const response = await handle(request, {
  ip: "192.0.2.1",
  next: async () => fromOrigin,
  waitUntil: (work) => pending.push(work),
});
await response.text();
await Promise.all(pending);
const ended = cpuMs();
const times = { load: loaded - started, request: ended - loaded, total: ended - started };
console.log(JSON.stringify({ status: response.status, ...times }));
