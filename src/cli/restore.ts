import { join } from "node:path";
import { parseBackup, type Backup } from "../upkeep/backup/backup-file.ts";
import { restoreBackup } from "../upkeep/backup/restore-backup.ts";
import { secretCheckOf } from "../upkeep/backup/take-backup.ts";
import { decodeText } from "../core/decode-text.ts";
import { isRefusal } from "../core/refusal.ts";
import { readUserFile } from "./input.ts";
import { UsageError } from "./usage-error.ts";
import { openTarget, parseFileArguments, readKeptSecret, withRedis } from "./wiki-target.ts";
import { holdsWiki, nameOf, writeKeptSecret, type WikiTarget } from "./wiki-target.ts";

/** Pseudonyms come from the secret, so blocks on anonymous editors hold only under the same one. */
async function restoreSecret(target: WikiTarget, { secret, secretCheck }: Backup): Promise<void> {
  const inUse = target.variables.HEDGEROW_SECRET;
  if (!inUse || !secretCheck || secretCheck === (await secretCheckOf(inUse))) return;
  if (secret && target.folder && readKeptSecret(target)) {
    writeKeptSecret(target.folder, secret);
    console.log("The wiki's secret was restored too. If the wiki is running, restart it.");
    return;
  }
  const where = secret ? 'the "secret" on the first line of the backup' : "the old wiki's";
  console.error(
    `This wiki has another secret, so API tokens and blocks on pseudonyms will not match. Set HEDGEROW_SECRET to ${where}.`,
  );
}

export async function run(args: string[]): Promise<number> {
  const { file, data } = parseFileArguments("restore", args);
  const backup = parseBackup(decodeText(await readUserFile(file)));
  if (isRefusal(backup)) throw new UsageError(`${file} ${backup.message}; nothing was changed`);
  const isNew = data !== undefined && !holdsWiki(data);
  await using target = await openTarget(data, { create: true });
  const count = await withRedis(target, (db) => restoreBackup(db, backup));
  const taken = new Date(backup.time).toISOString();
  console.log(`Restored ${count} keys to ${nameOf(target)}, from the backup of ${taken}.`);
  if (isNew) {
    console.log(
      `That wiki is new, and a backup holds no pages. Before you start it, put a clone of the old repository in place of ${join(data, "content")}.`,
    );
  }
  await restoreSecret(target, backup);
  return 0;
}
