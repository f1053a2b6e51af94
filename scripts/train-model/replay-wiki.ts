import { examineLines, type AssessOptions } from "../../src/defences/vandal/assess.ts";
import type { Lesson } from "../../src/defences/vandal/learning/lesson.ts";
import { emptyLearned } from "../../src/defences/vandal/learning/state.ts";
import { teach, type VerdictSource } from "../../src/defences/vandal/learning/teach.ts";
import type { Model } from "../../src/defences/vandal/model/judge.ts";
import type { WikiExample } from "./corpus.ts";

const WEEK_SECONDS = 7 * 24 * 3600;

/**
 * Scores a wiki's edits in order while it learns. A bad edit's verdict comes when it was really
 * undone, and a good one's after a week: from a moderator if it was held, or else from `published`.
 */
export function replayWiki(
  options: AssessOptions,
  edits: (WikiExample & { model?: Model })[],
  published: VerdictSource,
  model?: Model,
): (WikiExample & { probability: number })[] {
  const learned = emptyLearned();
  let waiting: { due: number; lesson: Lesson; bad: boolean; source: VerdictSource }[] = [];
  return edits.map((example) => {
    const { time, delay, bad, edit } = example;
    const ready = waiting.filter(({ due }) => due < time).toSorted((a, b) => a.due - b.due);
    waiting = waiting.filter(({ due }) => due >= time);
    for (const next of ready) teach(learned, next.lesson, next.bad ? "bad" : "good", next.source);
    const { probability, hold, lesson } = examineLines(
      options,
      edit,
      learned,
      example.model ?? model,
    );
    const due = time + (bad ? (delay ?? 0) : WEEK_SECONDS);
    waiting.push({ due, lesson, bad, source: bad || hold ? "moderator" : published });
    return { ...example, probability };
  });
}
