import { LRUCache } from "lru-cache";

/** Remembers the last used answers about things that never change, such as git objects. */
export class RecentValues<T> {
  readonly #values: LRUCache<string, Promise<T>>;

  constructor(capacity: number) {
    this.#values = new LRUCache({ max: capacity });
  }

  /** A fault or a null is not kept: the thing may be there next time. */
  async get(key: string, load: () => Promise<T>): Promise<T> {
    const pending = this.#values.get(key) ?? load();
    this.#values.set(key, pending);
    try {
      const value = await pending;
      if (value === null) this.#values.delete(key);
      return value;
    } catch (error) {
      this.#values.delete(key);
      throw error;
    }
  }

  set(key: string, value: T): void {
    this.#values.set(key, Promise.resolve(value));
  }
}
