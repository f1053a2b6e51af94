import { HOUR, SECOND } from "../../core/clock.ts";
import type { VandalSettings } from "../../settings/sections/vandal.ts";

export type EventKind = "edit" | "move" | keyof VandalSettings["actionScores"];

/** Something that an editor did, or that a moderator did about it. Held attempts count. */
export interface VandalEvent {
  kind: EventKind;
  page: string;
  /** The length of the text before and after, or of the title for a move. */
  oldSize?: number;
  newSize?: number;
  probability?: number;
  /** The same when an edit is sent again. An approval has the start of its edit's id. */
  id?: string;
}

export interface LedgerEntry extends VandalEvent {
  time: number;
}

/** Oldest first. */
export type Ledger = LedgerEntry[];

export interface ScorePart extends LedgerEntry {
  points: number;
  ageFactor: number;
}

/** score = Σ points × ageFactor, times `spread`, times `history`. */
export interface Score {
  score: number;
  crossed: boolean;
  parts: ScorePart[];
  spread: number;
  history: number;
}

const SETBACKS: EventKind[] = ["link-hit", "rejected", "rolled-back"];
const GOOD_EDITS_LOST_PER_SETBACK = 5;
const CHARTED_EVENTS = 100;

function clamp(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}

function textPoints(weight: number, { oldSize = 1, newSize = oldSize }: VandalEvent): number {
  if (oldSize === 0) return 0;
  if (newSize === 0) return 4 * weight;
  const change = Math.abs(newSize - oldSize) / oldSize;
  return clamp(0.6 + weight * change, 0.5 * weight, 3 * weight);
}

function actionPoints(settings: VandalSettings, event: VandalEvent): number {
  if (event.kind === "edit") return textPoints(settings.textEditScores.body, event);
  if (event.kind === "move") return textPoints(settings.textEditScores.title, event);
  return settings.actionScores[event.kind];
}

/** Squared, so that mild doubt about many ordinary edits adds up to little. */
function suspicionPoints(settings: VandalSettings, { kind, probability = 0 }: VandalEvent): number {
  return kind === "approved" ? 0 : settings.suspicionScore * probability ** 2;
}

function ageFactor({ ageMultiplier, ageDecay }: VandalSettings, ageMs: number): number {
  // The floor keeps 0/0 out, and covers another function's clock running ahead of ours.
  const seconds = Math.max(ageMs, 1) / SECOND;
  // A steep decay can overflow, and 0 × Infinity would make a score that never crosses.
  const freshness = Math.min(seconds ** (1 - ageDecay), Number.MAX_VALUE);
  return clamp(ageMultiplier * freshness, 0.2, 2);
}

/** Lower for an editor whose recent pages are few of all that they have touched. */
function spreadFactor(recent: Ledger, all: Ledger): number {
  const pages = (entries: Ledger): number => new Set(entries.map(({ page }) => page)).size;
  return recent.length === 0 ? 1 : Math.max(0.5, pages(recent) / pages(all));
}

/** An edit earns credit only once it has outlived the period, so a flood cannot excuse itself. */
function historyFactor(settings: VandalSettings, all: Ledger, periodStart: number): number {
  let credit = 0;
  for (const { kind, time, probability = 0 } of all) {
    if (SETBACKS.includes(kind)) credit -= GOOD_EDITS_LOST_PER_SETBACK;
    else if (kind === "approved") credit += 1;
    else if (time <= periodStart && probability <= settings.holdThreshold) credit += 1;
  }
  return clamp(1 - settings.historyCredit * credit, 0.5, 1);
}

export function scoreAt(settings: VandalSettings, ledger: Ledger, now: number): Score {
  const periodStart = now - settings.periodHours * HOUR;
  const approved = new Set(ledger.flatMap(({ kind, id }) => (kind === "approved" && id) || []));
  const isExcused = ({ kind, id = "" }: LedgerEntry): boolean =>
    kind !== "approved" && approved.has(id.split(":")[0] ?? "");
  const parts = ledger
    .filter(({ time }) => time > periodStart)
    .map((entry) => ({
      ...entry,
      points: isExcused(entry)
        ? 0
        : actionPoints(settings, entry) + suspicionPoints(settings, entry),
      ageFactor: ageFactor(settings, now - entry.time),
    }));
  const sum = parts.reduce((total, part) => total + part.points * part.ageFactor, 0);
  const spread = spreadFactor(parts, ledger);
  const history = historyFactor(settings, ledger, periodStart);
  const score = Math.max(0, sum * spread * history);
  return { score, crossed: score > settings.maxScore, parts, spread, history };
}

export interface ScoreExplanation extends Score {
  /** Each of the latest events with the score just after it, oldest first. */
  timeline: (LedgerEntry & { score: number })[];
}

export function explainScore(
  settings: VandalSettings,
  ledger: Ledger,
  now: number,
): ScoreExplanation {
  const first = Math.max(0, ledger.length - CHARTED_EVENTS);
  const timeline = ledger.slice(first).map((entry, index) => ({
    ...entry,
    score: scoreAt(settings, ledger.slice(0, first + index + 1), entry.time).score,
  }));
  return { ...scoreAt(settings, ledger, now), timeline };
}
