// The child process behind startWiki: the local host, steered by messages.
import { startHost } from "../../netlify/local/host.ts";
import { logFault } from "../../src/core/log-line.ts";

process.on("unhandledRejection", (error) => logFault("a function's own work", error));
process.on("disconnect", () => process.exit(1));

const host = await startHost(JSON.parse(process.argv[2]));
await host.idle();
process.on("SIGTERM", () => void host.stop().then(() => process.exit(0)));
process.on("message", async ({ id, method }) => process.send({ id, result: await host[method]() }));
process.send({ id: 0, result: { url: host.url, variables: host.variables } });
