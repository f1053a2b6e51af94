import { readAccount, updateAccount } from "../../accounts/account.ts";
import { fieldOf } from "../../accounts/block-target.ts";
import { deleteBlock, findBlocks } from "../../accounts/blocks.ts";
import type { Visit } from "../../accounts/visit.ts";
import { appendLog } from "../../storage/logs.ts";
import type { Database } from "../../storage/database.ts";
import { readLedger, type EventKind } from "../../defences/vandal/ledger.ts";
import { scoreAt } from "../../defences/vandal/score.ts";
import type { Draft } from "../../editing/draft.ts";
import { BLOCKED_BY } from "../../editing/steps/editor-score.ts";

const VERDICTS: EventKind[] = ["approved", "rejected", "rolled-back"];

async function isStoppedByScore(db: Database, { author, anonymous }: Draft): Promise<boolean> {
  if (anonymous) return (await findBlocks(db, [fieldOf(author)]))[0]?.by === BLOCKED_BY;
  const account = await readAccount(db, author);
  return account?.disabled === true && account.disabledByScore === true;
}

/** After an approval: frees an author whom the score would not have stopped without that edit. */
export async function liftSanction({ backend, settings }: Visit, approved: Draft): Promise<void> {
  const { db } = backend;
  const { author, anonymous, title } = approved;
  if (!(await isStoppedByScore(db, approved))) return;
  const ledger = await readLedger(db, author);
  // As of their last action, or the mere passing of time would excuse them.
  const stoppedAt = ledger.findLast(({ kind }) => !VERDICTS.includes(kind))?.time ?? db.clock();
  if (scoreAt(settings.vandal, ledger, stoppedAt).crossed) return;
  if (anonymous) await deleteBlock(db, author);
  else await updateAccount(db, author, { disabled: false, disabledByScore: false });
  await appendLog(db, "vandal", { action: "lifted", editor: author, page: title });
}
