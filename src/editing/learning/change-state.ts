import { setTimeout as sleep } from "node:timers/promises";
import type { Database } from "../../storage/database.ts";
import { takeTurns, type InTurn } from "../../storage/in-turn.ts";
import { encodeLearned } from "../../defences/vandal/learning/state.ts";
import { fieldOf, PUBLISHED, serialize, type PublishedEdit } from "./published-edits.ts";
import { LEARNED, readForChange, type LearningState } from "./stored-state.ts";

/** The records of published edits that change together with the model. */
export interface RecordChanges {
  put?: PublishedEdit[];
  drop?: PublishedEdit[];
}

// ARGV: the version read, the new version, the notes, the model if it changed, then pairs of a
// record's field and its value. An empty value drops the record.
const WRITE_IF_UNCHANGED = `
if (redis.call('HGET', KEYS[1], 'version') or '') ~= ARGV[1] then return 0 end
redis.call('HSET', KEYS[1], 'version', ARGV[2], 'notes', ARGV[3])
if ARGV[4] ~= '' then redis.call('HSET', KEYS[1], 'model', ARGV[4]) end
for at = 5, #ARGV, 2 do
  if ARGV[at + 1] == '' then redis.call('HDEL', KEYS[2], ARGV[at])
  else redis.call('HSET', KEYS[2], ARGV[at], ARGV[at + 1]) end
end
return 1`;

const ATTEMPTS = 40;
const LONGEST_PAUSE_MS = 300;
const turns = new WeakMap<Database, InTurn>();

type Change = (state: LearningState) => Promise<RecordChanges | void> | RecordChanges | void;

async function tryChange(db: Database, change: Change): Promise<boolean> {
  const { state, stored } = await readForChange(db);
  const { put = [], drop = [] } = (await change(state)) ?? {};
  const [model, notes] = [encodeLearned(state.learned), JSON.stringify(state.notes)];
  const records = [
    ...drop.flatMap((edit) => [fieldOf(edit), ""]),
    ...put.flatMap((edit) => [fieldOf(edit), serialize(edit)]),
  ];
  if (model === stored.model && notes === stored.notes && records.length === 0) return true;
  const written = await db.redis.eval(
    WRITE_IF_UNCHANGED,
    [db.key(LEARNED), db.key(PUBLISHED)],
    [stored.version, crypto.randomUUID(), notes, model === stored.model ? "" : model, ...records],
  );
  return written === 1;
}

/**
 * The one way to change what is learned. If another instance gets in first, `change` runs again on
 * that instance's result, so no lesson is lost. It must read the records that it judges itself,
 * and then none is taught twice.
 */
export function changeState(db: Database, change: Change): Promise<void> {
  const inTurn = turns.get(db) ?? takeTurns();
  turns.set(db, inTurn);
  return inTurn(async () => {
    for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
      if (await tryChange(db, change)) return;
      await sleep(Math.random() * Math.min(LONGEST_PAUSE_MS, 20 * attempt));
    }
    throw new Error("Other changes to the learned model kept getting in first.");
  });
}
