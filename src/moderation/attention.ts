import { wikiUrl } from "../core/base-path.ts";
import { inWords, SECOND } from "../core/clock.ts";
import type { Visit } from "../accounts/visit.ts";
import { readAllHeld, readHeldSenders } from "../editing/queue/held-edits.ts";
import { outboxLength } from "../editing/queue/outbox.ts";
import { roomForStrangers } from "../editing/queue/queue-shares.ts";
import { sourceStates } from "../editing/lists/sources.ts";
import { guessedEncodings } from "../storage/guessed-encodings.ts";
import { settingsState } from "../storage/settings-store.ts";
import { nameSpenders, sharedLimits } from "./spenders.ts";
import { counted } from "../core/counted.ts";

export interface Concern {
  tone: "error" | "warning" | "info";
  text: string;
  /** Where to deal with it, if the viewer may. */
  href: string | null;
}

type Check = (visit: Visit) => Promise<Concern[]>;

/** An editor with this many held edits is named even while the queue has room. */
const MANY_HELD = 3;

const ifAdmin = ({ editor }: Visit, href: string): string | null =>
  editor.rights.includes("settings") ? href : null;

const contentStore: Check = async (visit) => {
  const { content, db } = visit.backend;
  const [answers, queued] = await Promise.all([
    content.head().then(
      () => true,
      () => false,
    ),
    outboxLength(db),
  ]);
  const waiting =
    queued > 0
      ? `${counted(queued, "edit")} will be published when the content store takes them.`
      : "";
  const href = ifAdmin(visit, wikiUrl("/admin/services"));
  if (!answers)
    return [{ tone: "error", text: `The content store does not answer. ${waiting}`, href }];
  return waiting ? [{ tone: "warning", text: waiting, href: wikiUrl("/admin/review") }] : [];
};

const brokenSettings: Check = async (visit) => {
  const { problem } = await settingsState(visit.backend);
  const text = `settings.json is broken, so the last good settings are in force. ${problem}`;
  return problem
    ? [{ tone: "error", text, href: ifAdmin(visit, wikiUrl("/admin/settings/site")) }]
    : [];
};

const oldEncodings: Check = async ({ backend }) =>
  (await guessedEncodings(backend)).map((text) => ({ tone: "warning", text, href: null }));

const heldEdits: Check = async (visit) => {
  const { db } = visit.backend;
  const { queueLimit } = visit.settings.review;
  const held = await readAllHeld(db);
  if (!held[0]) return [];
  const full = held.length >= queueLimit;
  const crowded = held.length >= roomForStrangers(queueLimit);
  const room = full
    ? " The queue is full and refuses new ones."
    : crowded
      ? " The queue takes new ones only from established accounts."
      : "";
  const byAuthor = Map.groupBy(await readHeldSenders(db), ({ author }) => author);
  const spenders = [...byAuthor]
    .map(([name, edits]) => ({ name, address: edits[0]?.visitor, taken: edits.length }))
    .filter(({ taken }) => crowded || taken >= MANY_HELD);
  const age = inWords((db.clock() - held[0].time) / SECOND);
  const text = `${counted(held.length, "edit is", "edits are")} waiting for review, the oldest for ${age}.`;
  return [
    {
      tone: crowded ? "error" : "warning",
      text: text + room + nameSpenders(visit, spenders),
      href: wikiUrl("/admin/review"),
    },
  ];
};

const staleSources: Check = async (visit) => {
  const states = await sourceStates(visit.backend, visit.settings);
  return states
    .filter(({ status }) => ["stale", "failed", "missing"].includes(status))
    .map(({ source, status, error }) => ({
      tone: "warning",
      text: `The source ${source} ${status === "stale" ? "is stale; its last good copy is in force" : "gives no rules"}. ${error ?? ""}`,
      href: ifAdmin(visit, wikiUrl("/admin/sources")),
    }));
};

const relaxedDefences: Check = async (visit) => {
  const names = {
    gate: "gate",
    links: "link filter",
    throttle: "throttle",
    vandal: "vandal score",
  } as const;
  return Object.entries(names).flatMap(([section, name]): Concern[] => {
    const { mode } = visit.settings[section as keyof typeof names];
    const text = `The ${name} ${mode === "off" ? "is off" : "only logs what it would do"}.`;
    return mode === "enforce"
      ? []
      : [{ tone: "info", text, href: ifAdmin(visit, wikiUrl(`/admin/settings/${section}`)) }];
  });
};

/** The most pressing first. */
export async function findConcerns(visit: Visit): Promise<Concern[]> {
  const checks = [
    contentStore,
    brokenSettings,
    heldEdits,
    sharedLimits,
    staleSources,
    oldEncodings,
    relaxedDefences,
  ];
  const results = await Promise.allSettled(checks.map((check) => check(visit)));
  const concerns = results.flatMap((result) => (result.status === "fulfilled" ? result.value : []));
  if (results.every(({ status }) => status === "fulfilled")) return concerns;
  const text =
    "Redis or the content store is failing, so this page is incomplete and saves may be refused.";
  return [{ tone: "error", text, href: ifAdmin(visit, wikiUrl("/admin/services")) }, ...concerns];
}
