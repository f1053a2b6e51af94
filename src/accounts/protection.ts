import type { Editor } from "../core/editor.ts";
import { refuse, type Refusal } from "../core/refusal.ts";
import { fold } from "../core/title.ts";
import { readFields, type Database } from "../storage/database.ts";
import { inForce, sweep, untilText, type Expiring } from "./expiry.ts";
import { rankOf } from "./groups.ts";

/** Lasts, because protection may have no end. Upkeep removes what has expired. */
const PROTECTIONS = "protections";

export const PROTECTION_GROUPS = [
  "newbie",
  "autoconfirmed",
  "trusted",
  "moderator",
  "admin",
] as const;

export interface Protection extends Expiring {
  title: string;
  /** The lowest group that may change the page. */
  group: (typeof PROTECTION_GROUPS)[number];
  reason: string;
  by: string;
  created: number;
}

const WHO_MAY: Record<Protection["group"], string> = {
  newbie: "people who are signed in",
  autoconfirmed: "established accounts",
  trusted: "trusted editors",
  moderator: "moderators",
  admin: "admins",
};

/** The protections in force on any of these titles, whether or not the pages exist. One command. */
export async function findProtections(db: Database, titles: string[]): Promise<Protection[]> {
  const stored = await readFields(db, PROTECTIONS, titles.map(fold));
  return stored
    .flatMap((text) => (text ? [JSON.parse(text) as Protection] : []))
    .filter((protection) => inForce(protection, db.clock()));
}

export async function allProtections(db: Database): Promise<Protection[]> {
  return (await sweep<Protection>(db, PROTECTIONS)).sort((a, b) => a.title.localeCompare(b.title));
}

export async function putProtection(db: Database, protection: Protection): Promise<void> {
  const field = fold(protection.title);
  await db.redis.hset(db.key(PROTECTIONS), { [field]: JSON.stringify(protection) });
}

export async function deleteProtection(db: Database, title: string): Promise<void> {
  await db.redis.hdel(db.key(PROTECTIONS), fold(title));
}

/** The old title stays protected too: its redirect is where every old link still leads. */
export async function moveProtection(db: Database, from: string, to: string): Promise<void> {
  const [[moved], [present]] = await Promise.all([
    findProtections(db, [from]),
    findProtections(db, [to]),
  ]);
  if (!moved || (present && rankOf([present.group]) > rankOf([moved.group]))) return;
  await putProtection(db, { ...moved, title: to });
}

export function refuseProtected(editor: Editor, protections: Protection[]): Refusal | null {
  const barring = protections.find(({ group }) => rankOf([group]) > rankOf(editor.groups));
  if (!barring) return null;
  const rule = `"${barring.title}" is protected${untilText(barring)}`;
  const reason = barring.reason ? ` Reason: ${barring.reason}` : "";
  return refuse("protected", `${rule}: only ${WHO_MAY[barring.group]} can change it.${reason}`);
}
