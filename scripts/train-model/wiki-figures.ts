import { assessLines, type AssessOptions } from "../../src/defences/vandal/assess.ts";
import type { Model } from "../../src/defences/vandal/model/judge.ts";
import type { WikiExample } from "./corpus.ts";
import { rocAuc } from "./metrics.ts";
import { replayWiki } from "./replay-wiki.ts";

interface UnseenWiki {
  edits: WikiExample[];
  model: Model;
}

type Row = WikiExample & { probability: number };

function share<Item>(items: Item[], test: (item: Item) => boolean): string {
  const count = items.filter(test).length;
  if (items.length === 0) return "";
  return `${((100 * count) / items.length).toFixed(1)}% (${count}/${items.length})`;
}

/** Marks what a moderator would see: held edits, and those above nine in ten of the wiki's good ones. */
function marked(rows: Row[], threshold: number): (Row & { held: boolean; seen: boolean })[] {
  const good = rows.filter(({ bad }) => !bad).map(({ probability }) => probability);
  const ninthDecile = good.toSorted((a, b) => a - b)[Math.floor(0.9 * good.length)] ?? 1;
  return rows.map((row) => ({
    ...row,
    held: row.probability > threshold,
    seen: row.probability > Math.min(threshold, ninthDecile),
  }));
}

function figuresOf(rows: ReturnType<typeof marked>): Record<string, string> {
  const { true: bad = [], false: good = [] } = Object.groupBy(rows, (row) => `${row.bad}`);
  const hijacks = bad.filter(({ abuse }) => abuse === "hijack");
  return {
    "bad held": share(bad, ({ held }) => held),
    "good held": share(good, ({ held }) => held),
    "hijacks held": share(hijacks, ({ held }) => held),
    "held or top tenth": share(bad, ({ seen }) => seen),
    "ROC-AUC": bad.length > 0 ? rocAuc(rows).toFixed(3) : "",
  };
}

/** One table for each way of learning. The last row pools the wikis that have bad edits. */
export function printWikiFigures(options: AssessOptions, wikis: UnseenWiki[]): void {
  const ways: Record<string, (wiki: UnseenWiki) => Row[]> = {
    "Day one": ({ edits, model }) =>
      edits.map((example) => ({ ...example, ...assessLines(options, example.edit, model) })),
    "Learning as a wiki does: good edits that were published merely stand": ({ edits, model }) =>
      replayWiki(options, edits, "stood", model),
    "Learning as score-edits --learn does: each verdict is a moderator's": ({ edits, model }) =>
      replayWiki(options, edits, "moderator", model),
  };
  for (const [title, score] of Object.entries(ways)) {
    const scored = wikis.map((wiki) => marked(score(wiki), options.holdThreshold));
    const abused = scored.filter((rows) => rows.some(({ bad }) => bad)).flat();
    console.log(title);
    console.table({
      ...Object.fromEntries(scored.map((rows) => [rows[0]?.set, figuresOf(rows)])),
      pooled: figuresOf(abused),
    });
  }
}
