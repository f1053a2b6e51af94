import type { CommandPlan } from "js-redis-server/core";
import type { Command, RedisConnection, Reply } from "./connection.ts";
import { encodeEffect, encodeFrame, replay, snapshot } from "./effects.ts";
import { startEngine } from "./engine.ts";
import { readFrames, rewriteJournal, type JournalFile } from "./journal-file.ts";

export interface EmbeddedRedis extends RedisConnection {
  /** Commands run so far, with those that scripts called. Upstash bills them all. */
  executed(): number;
  close(): Promise<void>;
}

export interface EmbeddedOptions {
  /** Where the data lasts between runs. Without it, data is in memory only. */
  journalPath?: string;
  /** The journal is rewritten once it has doubled, and grown by at least this much. */
  compactAfterBytes?: number;
}

/** A Redis with Lua in this process. A write is in the journal before its reply is given. */
export async function openEmbeddedRedis(options: EmbeddedOptions = {}): Promise<EmbeddedRedis> {
  const { journalPath, compactAfterBytes = 2 * 1024 * 1024 } = options;
  let journal: JournalFile | undefined;
  let compactAt = 0;
  let unwritten: Buffer[] = [];
  let running: CommandPlan | undefined;
  let executed = 0;
  let inTransaction = false;
  let queue: Promise<unknown> = Promise.resolve();

  const engine = startEngine({
    command(plan) {
      running = plan;
      // A transaction's commands pass twice, queued and then run.
      if (plan.flags.includes("transaction")) inTransaction = plan.definition.name === "multi";
      else if (!inTransaction) executed++;
    },
    mutation(event) {
      if (journal) unwritten.push(encodeEffect(event, running));
    },
  });

  function compact(path: string): void {
    const previous = journal;
    journal = rewriteJournal(path, snapshot(engine));
    previous?.close();
    unwritten = [];
    compactAt = journal.size() + Math.max(journal.size(), compactAfterBytes);
  }

  async function runAndRecord(commands: Command[]): Promise<Reply[]> {
    const replies: Reply[] = [];
    for (const [name, ...args] of commands) {
      const encoded = args.map((arg) => Buffer.from(arg));
      replies.push(await engine.execute(name, encoded));
    }
    if (journalPath && journal && unwritten.length > 0) {
      // One frame for all, so that a transaction or script survives whole or not at all.
      journal.append(encodeFrame(unwritten));
      unwritten = [];
      if (journal.size() > compactAt) compact(journalPath);
    }
    return replies;
  }

  if (journalPath) {
    await replay(engine, readFrames(journalPath));
    compact(journalPath);
    executed = 0;
  }

  return {
    run(commands) {
      const replies = queue.then(() => runAndRecord(commands));
      queue = replies.catch(() => undefined);
      return replies;
    },
    executed: () => executed,
    async close() {
      await queue;
      engine.close();
      journal?.close();
      journal = undefined;
    },
  };
}
