import { existsSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { formatBackup } from "../upkeep/backup/backup-file.ts";
import { takeBackup } from "../upkeep/backup/take-backup.ts";
import { reasonOf } from "../core/log-line.ts";
import { UsageError } from "./usage-error.ts";
import {
  nameOf,
  openTarget,
  parseFileArguments,
  readKeptSecret,
  withRedis,
} from "./wiki-target.ts";

/** An older backup of the same name stays whole until the new one is on disk. */
function writePrivately(file: string, text: string): void {
  if (existsSync(file) && !statSync(file).isFile()) {
    throw new UsageError(`cannot write ${file}: it is not a file`);
  }
  const draft = `${file}.${process.pid}.part`;
  try {
    writeFileSync(draft, text, { mode: 0o600, flush: true });
    renameSync(draft, file);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    throw new UsageError(`cannot write ${file}: ${reasonOf(error).split(",")[0]}`);
  }
}

export async function run(args: string[]): Promise<number> {
  const { file, data } = parseFileArguments("backup", args);
  await using target = await openTarget(data);
  const backup = await withRedis(target, (db) => takeBackup(db, target.variables.HEDGEROW_SECRET));
  writePrivately(file, formatBackup({ ...backup, secret: readKeptSecret(target) }));
  console.log(`Wrote ${backup.keys.length} keys of ${nameOf(target)} to ${file}.`);
  console.log(
    "Keep it private: it holds password hashes and addresses. Pages are in git, not in it.",
  );
  return 0;
}
