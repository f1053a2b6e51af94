import type { Socket } from "node:net";
import { StoreUnavailable } from "../content-store.ts";
import { startGit, type GitProcess } from "./command.ts";

const IDLE_MS = 15_000;
const ANSWER_MS = 30_000;

/** The length of the first reply in `received`, which may still be arriving. Null if not yet known. */
export type ReplyLength = (received: Buffer) => number | null;

interface Question {
  resolve(reply: Buffer): void;
  reject(fault: Error): void;
}

/** One running git process and the questions that it has yet to answer. */
class Conversation {
  open = true;
  readonly #git: GitProcess;
  readonly #replyLength: ReplyLength;
  readonly #questions: Question[] = [];
  #chunks: Buffer[] = [];
  #received = 0;
  #awaited = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(git: GitProcess, replyLength: ReplyLength) {
    this.#git = git;
    this.#replyLength = replyLength;
    git.child.stdout.on("data", (chunk: Buffer) => this.#receive(chunk));
    void git.ended.then((fault) => {
      this.open = false;
      clearTimeout(this.#timer);
      for (const question of this.#questions.splice(0)) {
        question.reject(fault ?? new StoreUnavailable("git ended before it answered."));
      }
    });
  }

  ask(text: string): Promise<Buffer> {
    return new Promise((resolve, reject) => {
      this.#questions.push({ resolve, reject });
      if (this.#questions.length === 1) this.#watch();
      this.#git.child.stdin.write(text);
    });
  }

  #receive(chunk: Buffer): void {
    this.#chunks.push(chunk);
    this.#received += chunk.length;
    if (this.#received < this.#awaited) return;
    let rest = Buffer.concat(this.#chunks);
    let length = this.#replyLength(rest);
    while (length !== null && length <= rest.length) {
      this.#questions.shift()?.resolve(rest.subarray(0, length));
      rest = rest.subarray(length);
      length = this.#replyLength(rest);
    }
    this.#chunks = [rest];
    this.#received = rest.length;
    this.#awaited = length ?? 0;
    this.#watch();
  }

  /** Keeps Node alive only while an answer is due. Ends git once it has been idle or stuck too long. */
  #watch(): void {
    const { child } = this.#git;
    const busy = this.#questions.length > 0;
    for (const handle of [child, ...(child.stdio.slice(0, 3) as Socket[])]) {
      if (busy) handle.ref();
      else handle.unref();
    }
    const end = (): void => {
      this.open = false;
      if (busy) child.kill();
      else child.stdin.end();
    };
    clearTimeout(this.#timer);
    this.#timer = setTimeout(end, busy ? ANSWER_MS : IDLE_MS).unref();
  }
}

export type GitPipe = (question: string) => Promise<Buffer>;

/** A git command that answers many questions, since starting one costs more than a whole read. */
export function openPipe(dir: string, args: string[], replyLength: ReplyLength): GitPipe {
  let conversation: Conversation | undefined;
  return (question) => {
    if (!conversation?.open) conversation = new Conversation(startGit(dir, args), replyLength);
    return conversation.ask(question);
  };
}

/** For replies that end in a fixed text. */
export function endingIn(ending: string): ReplyLength {
  return (received) => {
    const start = received.indexOf(ending);
    return start === -1 ? null : start + ending.length;
  };
}
