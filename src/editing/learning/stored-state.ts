/** What this wiki has learned, as Redis keeps it, and the copy that each function instance holds. */
import { z } from "zod";
import { logFault } from "../../core/log-line.ts";
import { readFields, type Database } from "../../storage/database.ts";
import { decodeLearned, emptyLearned, type Learned } from "../../defences/vandal/learning/state.ts";

/** A hash of `model`, `notes` and `version`, which is new after every change. */
export const LEARNED = "learning:model";

const count = z.int().min(0).default(0);

/** Verdicts, by whether the model would have held the edit and by what the edit turned out to be. */
const tallySchema = z.object({
  heldBad: count,
  heldGood: count,
  passedBad: count,
  passedGood: count,
});
export type Tally = z.infer<typeof tallySchema>;

const notesSchema = z.object({
  tally: tallySchema.prefault({}),
  /** The commit up to which the pages' links have been read, and when that was. */
  scanned: z.object({ revision: z.string(), time: z.number() }).optional(),
});
export type Notes = z.infer<typeof notesSchema>;

function parseNotes(text: string | null | undefined): Notes {
  try {
    return notesSchema.parse(JSON.parse(text ?? "{}"));
  } catch {
    return notesSchema.parse({});
  }
}

export async function readNotes(db: Database): Promise<Notes> {
  return parseNotes((await readFields(db, LEARNED, ["notes"]))[0]);
}

interface Stored {
  /** Empty while the wiki has learned nothing. */
  version: string;
  model: string;
  notes: string;
  /** Null if the model is damaged or of another format. Saves share it, so it is never changed. */
  learned: Learned | null;
}

const READ_IF_NEWER = `
if (redis.call('HGET', KEYS[1], 'version') or '') == ARGV[1] then return 0 end
return redis.call('HMGET', KEYS[1], 'version', 'model', 'notes')`;

const copies = new WeakMap<Database, Stored>();

/** One round trip, which carries the model only if this instance lacks its latest version. */
async function readStored(db: Database): Promise<Stored> {
  const copy = copies.get(db);
  const reply = await db.redis.eval<string[], 0 | (string | null)[]>(
    READ_IF_NEWER,
    [db.key(LEARNED)],
    [copy?.version ?? "no copy"],
  );
  if (copy && reply === 0) return copy;
  const [version, model, notes] = reply || [];
  const learned = model ? decodeLearned(model) : emptyLearned();
  if (!learned)
    logFault("reading the learned model", new Error("It is damaged or of another format."));
  const stored = { version: version || "", model: model || "", notes: notes || "{}", learned };
  copies.set(db, stored);
  return stored;
}

/** Null if it cannot be read, which leaves the shipped model to judge alone. */
export async function readLearned(db: Database): Promise<Learned | null> {
  try {
    return (await readStored(db)).learned;
  } catch (error) {
    logFault("reading the learned model", error);
    return null;
  }
}

export interface LearningState {
  learned: Learned;
  notes: Notes;
}

/** A private copy to change, beside the text that it came from. A damaged model starts afresh. */
export async function readForChange(
  db: Database,
): Promise<{ state: LearningState; stored: Omit<Stored, "learned"> }> {
  const stored = await readStored(db);
  const learned = decodeLearned(stored.model) ?? emptyLearned();
  return { state: { learned, notes: parseNotes(stored.learned ? stored.notes : null) }, stored };
}
