import { createHash } from "node:crypto";
import { z } from "zod";
import { isRefusal, refuse, type Refusal } from "../../core/refusal.ts";
import { FORMAT_VERSION } from "../../storage/database.ts";
import { storedKeySchema, type StoredKey } from "../../storage/stored-keys.ts";

const FORMAT = "hedgerow-backup";

const headerSchema = z.object({ format: z.literal(FORMAT), version: z.int() });

const backupSchema = z.object({
  time: z.int(),
  /** Tells whether a wiki has the secret that these pseudonyms and tokens were made with. */
  secretCheck: z.string().nullable(),
  /** Only a secret that the local host made itself, and that so exists nowhere else. */
  secret: z.string().min(1).nullable(),
  keys: z.array(storedKeySchema),
});
export type Backup = z.infer<typeof backupSchema>;

/** Caches come back from git, and limits are soon over. */
export function isBackedUp(name: string): boolean {
  return !/^(cache|limit)(:|$)/.test(name);
}

function checksumOf({ secret, keys }: Backup): string {
  const content = keys.map(({ name, expires, type, value }) => [name, expires, type, value]);
  return createHash("sha256")
    .update(JSON.stringify([secret, content]))
    .digest("hex");
}

/** JSON with a key on each line, so that two backups can be compared. */
export function formatBackup(backup: Backup): string {
  const { keys, ...about } = backup;
  const header = {
    format: FORMAT,
    version: FORMAT_VERSION,
    ...about,
    checksum: checksumOf(backup),
  };
  const lines = keys.map((key) => JSON.stringify(key)).join(",\n");
  return `${JSON.stringify(header).slice(0, -1)},"keys":[\n${lines}\n]}\n`;
}

function parseJson(text: string): { json: unknown } | Refusal {
  try {
    return { json: JSON.parse(text) };
  } catch {
    const problem = text.slice(0, 100).includes(FORMAT)
      ? "is cut short or damaged"
      : "is not a Hedgerow backup";
    return refuse("invalid-request", problem);
  }
}

function areRestorable(keys: StoredKey[]): boolean {
  const names = keys.map(({ name }) => name);
  return names.every(isBackedUp) && new Set(names).size === names.length;
}

/** A refusal's message says what is wrong with the file, to follow its name. */
export function parseBackup(text: string): Backup | Refusal {
  const parsed = parseJson(text);
  if (isRefusal(parsed)) return parsed;
  const version = headerSchema.safeParse(parsed.json).data?.version;
  if (version === undefined) return refuse("invalid-request", "is not a Hedgerow backup");
  if (version !== FORMAT_VERSION) {
    const problem = `has format ${version}, and this Hedgerow reads format ${FORMAT_VERSION}; upgrade Hedgerow`;
    return refuse("invalid-request", problem);
  }
  const { data } = backupSchema.extend({ checksum: z.string() }).safeParse(parsed.json);
  if (data && data.checksum === checksumOf(data) && areRestorable(data.keys)) return data;
  return refuse("invalid-request", "is damaged or was edited: it does not match its checksum");
}
