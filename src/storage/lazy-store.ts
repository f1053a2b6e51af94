import type { ContentStore } from "./content-store.ts";

/** A store whose code is loaded when it is first used. A page that is in Redis never needs it. */
export function lazyStore(open: () => Promise<ContentStore>): ContentStore {
  let opening: Promise<ContentStore> | undefined;
  const store = (): Promise<ContentStore> => (opening ??= open());
  return {
    head: async (...args) => (await store()).head(...args),
    list: async (...args) => (await store()).list(...args),
    changes: async (...args) => (await store()).changes(...args),
    read: async (...args) => (await store()).read(...args),
    readBlob: async (...args) => (await store()).readBlob(...args),
    history: async (...args) => (await store()).history(...args),
    show: async (...args) => (await store()).show(...args),
    commit: async (...args) => (await store()).commit(...args),
    takesWrites: async (...args) => (await store()).takesWrites(...args),
    pullRequests: async () => (await store()).pullRequests(),
    async *readAll(...args) {
      yield* (await store()).readAll(...args);
    },
  };
}
