import { DAY } from "../../core/clock.ts";
import { pagePath } from "../../core/paths.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Backend } from "../../storage/backend.ts";
import { inBatches } from "../../storage/stored-keys.ts";
import { changeState } from "./change-state.ts";
import { readRecords, RECORDS_AT_ONCE, type PublishedEdit } from "./published-edits.ts";
import { pageLines, standsIn } from "./trace.ts";
import { judgeRecord } from "./verdicts.ts";

const WEEK = 7 * DAY;
const PARALLEL_READS = 10;

/** The ids of the edits that are still in their pages. Looking there catches a revert that was pushed, too. */
async function stillStanding(
  { catalog }: Backend,
  { site }: Settings,
  edits: PublishedEdit[],
): Promise<Set<string>> {
  const byTitle = Map.groupBy(edits, ({ title }) => title);
  const titles = [...byTitle.keys()];
  const entries = await catalog.find(titles.map((title) => pagePath(site.pagesFolder, title)));
  const pages = titles.map((title, at) => ({ title, blob: entries[at]?.blob }));
  const standing = new Set<string>();
  for (const batch of inBatches(pages, PARALLEL_READS)) {
    const reading = batch.map(async ({ title, blob }) => {
      const page = pageLines(title, blob ? await catalog.text(blob) : null);
      for (const { id, trace } of byTitle.get(title) ?? [])
        if (standsIn(page, trace)) standing.add(id);
    });
    await Promise.all(reading);
  }
  return standing;
}

/** Teaches that an edit which has stood for a week was good. Upkeep calls it once a day. */
export async function learnFromWeekOldEdits(backend: Backend, settings: Settings): Promise<void> {
  const { db } = backend;
  const due = (await readRecords(db)).filter(
    ({ verdict, time }) => verdict === null && time <= db.clock() - WEEK,
  );
  for (const batch of inBatches(due, RECORDS_AT_ONCE)) {
    const standing = await stillStanding(backend, settings, batch);
    const ids = new Set(batch.map(({ id }) => id));
    await changeState(db, async (state) => {
      const undecided = (await readRecords(db)).filter(
        ({ id, verdict }) => ids.has(id) && !verdict,
      );
      const put = undecided.flatMap((edit): PublishedEdit[] =>
        standing.has(edit.id)
          ? judgeRecord(state, edit, "good", "stood")
          : [{ ...edit, verdict: "gone" }],
      );
      return { put };
    });
  }
}
