import { HOUR } from "../../core/clock.ts";
import type { Database } from "../../storage/database.ts";

// Upstash takes 1 MB a request, and encodes its replies in base64 once more.
const PIECE_CHARACTERS = 700_000;

/** Pieces go one by one, or the client would join them into one request. Gives their number. */
export async function writePieces(db: Database, name: string, base64: string): Promise<number> {
  const count = Math.max(1, Math.ceil(base64.length / PIECE_CHARACTERS));
  // The first piece says how many there are and goes last, so no reader finds half a value.
  for (let piece = count - 1; piece >= 0; piece--) {
    const part = base64.slice(piece * PIECE_CHARACTERS, (piece + 1) * PIECE_CHARACTERS);
    await db.redis.set(db.key(`${name}:${piece}`), piece === 0 ? `${count}:${part}` : part);
  }
  return count;
}

/** Null when any piece is missing. */
export async function readPieces(db: Database, name: string): Promise<string | null> {
  const first = await db.redis.get<string>(db.key(`${name}:0`));
  if (first === null) return null;
  let base64 = first.slice(first.indexOf(":") + 1);
  for (let piece = 1; piece < parseInt(first, 10); piece++) {
    const part = await db.redis.get<string>(db.key(`${name}:${piece}`));
    if (part === null) return null;
    base64 += part;
  }
  return base64;
}

/** Lets the pieces expire in an hour, because a save that has already begun may still read them. */
export async function retirePieces(db: Database, name: string, count: number): Promise<void> {
  const keys = Array.from({ length: count }, (_, piece) => db.key(`${name}:${piece}`));
  await Promise.all(keys.map((key) => db.redis.pexpire(key, HOUR)));
}
