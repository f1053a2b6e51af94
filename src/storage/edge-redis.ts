/**
 * Takes the place of `@upstash/redis` in the gate's bundle, with only the commands that the gate
 * sends. Loading and starting the whole client takes a new edge process about 10 ms of its 50.
 */

interface Options {
  url: string;
  token: string;
  signal(): AbortSignal;
}

type Argument = string | number;
type Outcome = { result?: unknown; error?: string };

interface Batch {
  commands: Argument[][];
  outcomes: Promise<Outcome[]>;
}

/** Replies are never parsed, and commands sent together share one request, as in `openDatabase`. */
export class Redis {
  #options: Options;
  #batch: Batch | null = null;

  constructor(options: Options) {
    this.#options = options;
  }

  async #post(commands: Argument[][]): Promise<Outcome[]> {
    // Lets the caller's other commands join.
    await Promise.resolve();
    this.#batch = null;
    const { url, token } = this.#options;
    const reply = await fetch(`${url.replace(/\/$/, "")}/pipeline`, {
      method: "POST",
      headers: { authorization: `Bearer ${token}`, "content-type": "application/json" },
      body: JSON.stringify(commands),
      signal: this.#options.signal(),
    });
    const text = await reply.text();
    if (!reply.ok) throw new Error(`Redis answered ${reply.status}: ${text}`);
    return JSON.parse(text) as Outcome[];
  }

  async #send(...command: Argument[]): Promise<unknown> {
    if (!this.#batch) {
      const commands: Argument[][] = [];
      this.#batch = { commands, outcomes: this.#post(commands) };
    }
    const position = this.#batch.commands.push(command) - 1;
    const { result, error } = (await this.#batch.outcomes)[position] ?? { error: "No answer" };
    if (error !== undefined) throw new Error(error);
    return result;
  }

  #plain(name: string): (...given: Argument[]) => Promise<unknown> {
    return (...given) => this.#send(name, ...given);
  }

  get = this.#plain("get");
  incr = this.#plain("incr");
  hmget = this.#plain("hmget");
  hincrby = this.#plain("hincrby");
  pexpire = this.#plain("pexpire");
  zremrangebyrank = this.#plain("zremrangebyrank");

  set(key: string, value: string, { nx, px }: { nx?: true; px?: number } = {}): Promise<unknown> {
    return this.#send("set", key, value, ...(nx ? ["nx"] : []), ...(px ? ["px", px] : []));
  }

  eval(script: string, keys: string[], values: Argument[]): Promise<unknown> {
    return this.#send("eval", script, keys.length, ...keys, ...values);
  }

  zadd(key: string, ...members: { score: number; member: string }[]): Promise<unknown> {
    return this.#send("zadd", key, ...members.flatMap(({ score, member }) => [score, member]));
  }
}
