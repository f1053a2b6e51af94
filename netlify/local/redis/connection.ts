export type Command = [name: string, ...args: string[]];

/** A string is a status such as `OK`; stored text is a Buffer. */
export type Reply = Buffer | string | number | null | Error | Reply[];

export interface RedisConnection {
  /** Runs the commands in order with no other caller's in between. A failed one gives an Error. */
  run(commands: Command[]): Promise<Reply[]>;
}
