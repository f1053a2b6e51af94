import { place } from "./elements.ts";
import { knownPaths } from "./paths.ts";
import type { Rendered, RenderJob } from "./render-worker.ts";

const PATIENCE_MS = 15_000;

let worker: Worker | undefined;

/**
 * Runs the server's own renderer, off the thread that takes the typing. A preview thus costs the
 * wiki no request. Null if it failed or took too long. Await each call before the next.
 */
export async function renderText(text: string): Promise<Rendered | null> {
  const job: RenderJob = { ...place, text, paths: await knownPaths() };
  const running = (worker ??= new Worker(new URL("./render-worker.ts", import.meta.url), {
    type: "module",
  }));
  const rendered = await new Promise<Rendered | null>((resolve) => {
    running.onmessage = ({ data }: MessageEvent<Rendered | null>) => resolve(data);
    running.onerror = () => resolve(null);
    setTimeout(() => resolve(null), PATIENCE_MS);
    running.postMessage(job);
  });
  if (!rendered) {
    running.terminate();
    worker = undefined;
  }
  return rendered;
}
