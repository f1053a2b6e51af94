import { SECOND } from "../../src/core/clock.ts";
import type { VandalSettings } from "../../src/settings/sections/vandal.ts";
import { scoreAt, type Ledger } from "../../src/defences/vandal/score.ts";
import { readRows } from "./corpus.ts";

interface Timeline {
  label: string;
  edits: { id: string; t: number; page: string; oldSize: number; newSize: number }[];
}

export interface ReplayedEditor {
  benign: boolean;
  ledger: Ledger;
}

export interface Replay {
  benign: number;
  benignStopped: number;
  highestBenignScore: number;
  spammers: number;
  spammersStopped: number;
}

/** An edit whose text is not in the data has no probability, and counts by its size alone. */
export function readTimelines(
  corpus: string,
  probabilities: Map<string, number>,
): ReplayedEditor[] {
  return readRows<Timeline>(corpus, "ikiwiki-timelines").map(({ label, edits }) => ({
    benign: label === "benign",
    ledger: edits.map(({ id, t, page, oldSize, newSize }) => ({
      // The data shows a deletion as a blanking, which scores no less.
      kind: oldSize === 0 ? "create" : "edit",
      time: t * SECOND,
      page,
      oldSize,
      newSize,
      probability: probabilities.get(id),
      id,
    })),
  }));
}

function peakScore(settings: VandalSettings, ledger: Ledger): number {
  const scores = ledger.flatMap(({ kind, time }, at) =>
    kind === "edit" || kind === "create" ? scoreAt(settings, ledger.slice(0, at + 1), time) : [],
  );
  return Math.max(...scores.map(({ score }) => score));
}

/** An editor is stopped if their score is over the max at one of their own edits. */
export function replay(settings: VandalSettings, editors: ReplayedEditor[]): Replay {
  const peaks = (wanted: boolean): number[] =>
    editors
      .filter(({ benign }) => benign === wanted)
      .map(({ ledger }) => peakScore(settings, ledger));
  const stopped = (scores: number[]): number =>
    scores.filter((score) => score > settings.maxScore).length;
  const [benign, spammers] = [peaks(true), peaks(false)];
  return {
    benign: benign.length,
    benignStopped: stopped(benign),
    highestBenignScore: Math.round(Math.max(...benign)),
    spammers: spammers.length,
    spammersStopped: stopped(spammers),
  };
}
