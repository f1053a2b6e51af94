import type { Database } from "../../../storage/database.ts";
import type { Token } from "../challenge/token.ts";
import type { Wait } from "./deadline.ts";
import { Tally } from "./tally.ts";

/** Which solutions have been used, and how much of each pass. A pass has its ticket's id. */
export class PassLedger {
  #db: Database;
  #tickets = new Tally();
  #uses = new Tally();

  constructor(db: Database) {
    this.#db = db;
  }

  #key({ id }: Token): string {
    return this.#db.key(`limit:gate:pass:${id}`);
  }

  isKnownUsed(ticketId: string): boolean {
    return this.#tickets.spentUntil(ticketId, 1, this.#db.clock()) !== null;
  }

  /** False when the ticket has earned a pass before. One command. */
  async open(pass: Token, wait: Wait): Promise<boolean> {
    if (this.isKnownUsed(pass.id)) return false;
    const now = this.#db.clock();
    this.#tickets.markSpent(pass.id, now, pass.expires);
    const options = { nx: true, px: pass.expires - now } as const;
    return (await wait(this.#db.redis.set(this.#key(pass), "0", options), "OK")) !== null;
  }

  /** False when the pass is used up. One command, and none once that is known. */
  async spend(pass: Token, limit: number, wait: Wait): Promise<boolean> {
    const now = this.#db.clock();
    if (this.#uses.spentUntil(pass.id, limit, now) !== null) return false;
    this.#uses.add(pass.id, now, pass.expires);
    const count = async (): Promise<boolean> => {
      const uses = await this.#db.redis.incr(this.#key(pass));
      // A pass given out while Redis was down has no key yet, and so no expiry.
      if (uses === 1) await this.#db.redis.pexpire(this.#key(pass), pass.expires - now);
      if (uses >= limit) this.#uses.markSpent(pass.id, now, pass.expires);
      return uses <= limit;
    };
    return wait(count(), true);
  }
}
