import { MINUTE } from "../../../core/clock.ts";
import { fold } from "../../../core/title.ts";
import type { Exchange } from "../exchange.ts";
import type { EdgeSettings } from "./settings-cache.ts";
import { Tally } from "./tally.ts";

/** How the gate learns about accounts, which it cannot import. */
export interface AccountSource {
  /** Whose genuine session or token this is; null for the owner's. Must not call Redis. */
  nameOf(headers: Headers): Promise<string | null>;
  isNewOrBlocked(name: string, seasoning: EdgeSettings["seasoning"]): Promise<boolean>;
}

/** Remembers for a minute which accounts are new or blocked. */
export class Accounts {
  #source: AccountSource | undefined;
  #established = new Tally();
  #others = new Tally();

  constructor(source?: AccountSource) {
    this.#source = source;
  }

  /** Null for an established account. While Redis cannot say, every account counts as new. */
  async nameIfNew({ raw, settings, now, wait }: Exchange): Promise<string | null> {
    const given = await this.#source?.nameOf(raw.headers);
    if (!this.#source || !given) return null;
    const name = fold(given);
    if (this.#established.spentUntil(name, 1, now) !== null) return null;
    if (this.#others.spentUntil(name, 1, now) !== null) return name;

    const isNew = await wait(this.#source.isNewOrBlocked(given, settings.seasoning), null);
    if (isNew === null) return name;
    (isNew ? this.#others : this.#established).markSpent(name, now, now + MINUTE);
    return isNew ? name : null;
  }
}
