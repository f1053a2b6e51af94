import {
  DEFAULT_DATA_FOLDER,
  openServices,
  refuseBusyFolder,
  takeFolder,
} from "./data/services.ts";

export interface DataFolder {
  /** The same variables that the local host gives its functions. */
  variables: Record<string, string>;
  close(): Promise<void>;
}

/** For commands: the services of the host that serves this folder, or else their own. */
export async function useDataFolder(folder = DEFAULT_DATA_FOLDER): Promise<DataFolder> {
  const lock = await takeFolder(folder);
  if ("heldBy" in lock) {
    if (!lock.heldBy.host) throw refuseBusyFolder(folder, lock.heldBy);
    return { variables: lock.heldBy.host.variables, close: async () => undefined };
  }
  await using stack = new AsyncDisposableStack();
  stack.defer(() => lock.release());
  // With no host there is no cache, so every purge has nothing left to do.
  const { variables } = await openServices(stack, folder, () => true);
  const opened = stack.move();
  return { variables, close: () => opened.disposeAsync() };
}
