/** Runs in a new Deno process: loads the bundled edge function, and answers one request. */
import { cpuUsage } from "node:process";

const [bundle, path, headers] = Deno.args;
const cpuMs = () => (cpuUsage().user + cpuUsage().system) / 1000;
globalThis.Netlify = { env: Deno.env };

// The platform has made the request, and so loaded Deno's own fetch code, before it calls us.
const request = new Request(`https://wiki.example${path}`, { headers: JSON.parse(headers) });
const fromOrigin = new Response("page");
const pending = [];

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
const figures = { status: response.status, load: loaded - started, request: cpuMs() - loaded };
console.log(JSON.stringify(figures));
