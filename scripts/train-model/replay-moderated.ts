import { SECOND } from "../../src/core/clock.ts";
import type { Model } from "../../src/defences/vandal/model/judge.ts";
import type { LedgerEntry } from "../../src/defences/vandal/score.ts";
import type { VandalSettings } from "../../src/settings/sections/vandal.ts";
import { readRows, type Example } from "./corpus.ts";
import { replayWiki } from "./replay-wiki.ts";
import { readTimelines, type ReplayedEditor } from "./replay.ts";

/**
 * ikiwiki's timelines as a running wiki would have them: probabilities come from a model that
 * learns, and a moderator undoes each bad edit after `delay` seconds, which the data does not give.
 * Benign editors get no credit for approvals, so their scores lean high.
 */
export function moderatedTimelines(
  corpus: string,
  settings: VandalSettings,
  examples: (Example & { model: Model })[],
  delay: number,
): ReplayedEditor[] {
  const byId = new Map(examples.map((example) => [example.id, example]));
  const edits = readRows<{ id: string; t: number; editor: string }>(corpus, "ikiwiki")
    .toSorted((a, b) => a.t - b.t)
    .map(({ id, t: time, editor }) => {
      const example = byId.get(id)!;
      return { ...example, time, delay, edit: { ...example.edit, page: example.page, editor } };
    });
  const scored = replayWiki(settings, edits, "stood");
  const probabilities = new Map(scored.map(({ id, probability }) => [id, probability]));
  const verdictOn = (
    { id = "", time, page, probability = 0 }: LedgerEntry,
    benign: boolean,
  ): LedgerEntry[] => {
    if (!(byId.get(id)?.bad ?? !benign)) return [];
    const kind = probability > settings.holdThreshold ? "rejected" : "rolled-back";
    return [{ kind, page, time: time + delay * SECOND }];
  };
  return readTimelines(corpus, probabilities).map(({ benign, ledger }) => ({
    benign,
    ledger: [...ledger, ...ledger.flatMap((entry) => verdictOn(entry, benign))].toSorted(
      (a, b) => a.time - b.time,
    ),
  }));
}
