/** Runs in Deno, bundled with the edge functions and with Netlify's own bootstrap. */
import { logFault } from "../../../src/core/log-line.ts";
import { READY_PREFIX, type EdgeConfig, type EdgeReady } from "./protocol.ts";

declare const Deno: {
  serve(
    options: { hostname: string; port: number; onListen(address: { port: number }): void },
    handler: (request: Request) => Promise<Response>,
  ): unknown;
  addSignalListener(signal: string, listener: () => void): void;
  stdin: { readable: ReadableStream };
  exit(): never;
};

type Handler = (request: Request, context: unknown) => unknown;
type Bootstrap = (request: Request, handlers: Record<string, Handler>) => Promise<Response>;

/** With `onError: "bypass"` pages still answer, so this line is the one sign of a broken gate. */
function loggingFaults(name: string, handler: Handler): Handler {
  return async (request, context) => {
    try {
      return await handler(request, context);
    } catch (error) {
      logFault(`edge function ${name}`, error);
      throw error;
    }
  };
}

export async function serveEdge(
  bootstrap: Bootstrap,
  modules: Record<string, { default: Handler; config?: EdgeConfig }>,
): Promise<never> {
  const handlers: Record<string, Handler> = {};
  const configs: EdgeReady["configs"] = {};
  for (const [name, module] of Object.entries(modules)) {
    handlers[name] = loggingFaults(name, module.default);
    configs[name] = module.config ?? {};
  }
  globalThis.addEventListener("unhandledrejection", (event) => {
    event.preventDefault();
    logFault("edge function", event.reason);
  });
  // Ctrl-C reaches every process of the terminal, but the host may have requests to finish.
  Deno.addSignalListener("SIGINT", () => undefined);
  const onListen = ({ port }: { port: number }): void =>
    console.log(READY_PREFIX + JSON.stringify({ port, configs } satisfies EdgeReady));
  Deno.serve({ hostname: "127.0.0.1", port: 0, onListen }, (request) =>
    bootstrap(request, handlers),
  );
  // The pipe closes when the host ends, however it ends.
  await Deno.stdin.readable.pipeTo(new WritableStream());
  Deno.exit();
}
