import { createChallenge, verifySolution } from "altcha-lib/v1";
import { MINUTE } from "../../../core/clock.ts";
import { textField } from "../read-form.ts";
import { readToken, signToken } from "./token.ts";

const TICKET_MS = 30 * MINUTE;

/** Find the number up to `work` that hashes, after the ticket and "&", to `challenge`. */
export interface Puzzle {
  ticket: string;
  challenge: string;
  signature: string;
  work: number;
}

export interface Answer {
  /** The ticket's. */
  id: string;
  /** False when the button was pressed in place of the work. */
  proven: boolean;
}

const hmacKey = (secret: string): string => `gate puzzle ${secret}`;

/** Stores nothing, so a flood of challenges costs no Redis command. */
export async function createPuzzle(work: number, secret: string, now: number): Promise<Puzzle> {
  const token = { id: crypto.randomUUID(), expires: now + TICKET_MS };
  const ticket = await signToken("ticket", token, secret);
  const { challenge, signature } = await createChallenge({
    hmacKey: hmacKey(secret),
    salt: ticket,
    maxNumber: work,
  });
  return { ticket, challenge, signature, work };
}

/** Null when the ticket is not ours, is out of date, or comes with a wrong number. */
export async function readAnswer(
  form: FormData | null,
  secret: string,
  now: number,
): Promise<Answer | null> {
  const field = (name: string): string => textField(form, name) ?? "";
  const ticket = await readToken("ticket", field("ticket"), secret, now);
  if (!ticket) return null;
  if (field("number") === "") return { id: ticket.id, proven: false };
  const solution = {
    algorithm: "SHA-256" as const,
    salt: field("ticket"),
    challenge: field("challenge"),
    signature: field("signature"),
    number: Number(field("number")),
  };
  const proven = await verifySolution(solution, hmacKey(secret), false);
  return proven ? { id: ticket.id, proven } : null;
}
