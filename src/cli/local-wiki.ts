import { useDataFolder } from "../../netlify/local/data-folder.ts";
import { backendOver, openServices } from "../upkeep/open-backend.ts";
import type { Backend } from "../storage/backend.ts";

/** The wiki in a data folder, running or not. Closing waits for what a function would do after replying. */
export async function openLocalWiki(data: string): Promise<{ backend: Backend } & AsyncDisposable> {
  const folder = await useDataFolder(data);
  const pending = new Set<Promise<unknown>>();
  const backend = backendOver(openServices(folder.variables), {
    waitUntil: (work) => void pending.add(work),
  });
  return {
    backend,
    async [Symbol.asyncDispose]() {
      for (const work of pending) await work;
      await folder.close();
    },
  };
}
