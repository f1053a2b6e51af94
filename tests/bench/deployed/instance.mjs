// One built function in a new process, called as Netlify calls it. Plain JavaScript with no
// imports, so that nothing is loaded or warmed up on the function's behalf.
const [entry] = process.argv.slice(2);
const background = new Set();
let handler;

const processorMs = () => {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
};

async function call({ path, ip = "192.0.2.1", ...init }) {
  const request = new Request(`http://wiki.test${path}`, init);
  const [processor, start] = [processorMs(), performance.now()];
  handler ??= (await import(entry)).default;
  const response = await handler(request, {
    ip,
    deploy: { context: "production", id: "benchmark", published: true },
    site: { id: "benchmark", name: "hedgerow", url: "http://wiki.test" },
    waitUntil: (work) => background.add(work),
  });
  const text = await response.text();
  const times = { ms: performance.now() - start, processorMs: processorMs() - processor };
  return { status: response.status, text, ...times };
}

process.on("message", async (message) => {
  if (message !== "idle") return process.send(await call(message));
  for (const work of background) await work;
  process.send({});
});
process.on("disconnect", () => process.exit());
