/** Remembers the last used answers about things that never change, such as git objects. */
export class RecentValues<T> {
  readonly #values = new Map<string, Promise<T>>();
  readonly #capacity: number;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  /** A fault or a null is not kept: the thing may be there next time. */
  async get(key: string, load: () => Promise<T>): Promise<T> {
    const pending = this.#values.get(key) ?? load();
    this.#keep(key, pending);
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
    this.#keep(key, Promise.resolve(value));
  }

  #keep(key: string, value: Promise<T>): void {
    this.#values.delete(key);
    this.#values.set(key, value);
    for (const oldest of this.#values.keys()) {
      if (this.#values.size <= this.#capacity) break;
      this.#values.delete(oldest);
    }
  }
}
