/** Learns from a commit that takes earlier edits back. */
import { isTrusted } from "../../core/editor.ts";
import { fold } from "../../core/title.ts";
import type { Visit } from "../../accounts/visit.ts";
import { teach } from "../../defences/vandal/learning/teach.ts";
import { assessChange } from "../steps/assess-draft.ts";
import type { Draft } from "../draft.ts";
import { changeState } from "./change-state.ts";
import { readRecords, RECORDS_AT_ONCE, type PublishedEdit } from "./published-edits.ts";
import type { LearningState } from "./stored-state.ts";
import { effectsOf, type ChangedPage, type Effects } from "./taken-back.ts";
import { judgeRecord } from "./verdicts.ts";

/** A clean-up can change hundreds of pages, and a few of them teach all that it has to teach. */
const MOST_UNRECORDED = 10;

/**
 * What a rollback or clean-up removes is abuse even if it has no record, as when it is old or was
 * pushed. The lesson then comes from reading the commit backwards.
 */
function teachUnrecorded(
  { settings }: Visit,
  { learned }: LearningState,
  pages: ChangedPage[],
): void {
  const edit = { action: "edit", summary: "", anonymous: true, author: "" } as const;
  for (const { path, before, after } of pages.slice(0, MOST_UNRECORDED)) {
    if (before === null) continue;
    const found = assessChange(settings, edit, { path, before: after, after: before }, { learned });
    if (found) teach(learned, found.lesson, "bad", "moderator");
  }
}

export async function learnFromReverts(
  visit: Visit,
  { id, action }: Draft,
  pages: ChangedPage[],
): Promise<void> {
  const { backend, editor } = visit;
  const source = isTrusted(editor) ? "moderator" : "stranger";
  const removesAbuse = source === "moderator" && (action === "rollback" || action === "clean-up");
  const findEffects = async (): Promise<Effects> => {
    const titles = pages.map(({ title }) => title);
    const earlier = (await readRecords(backend.db, titles)).filter((edit) => edit.id !== id);
    if (earlier.length === 0) return { undone: [], restored: [], moved: [] };
    const byPage = Map.groupBy(earlier, ({ title }) => fold(title));
    return effectsOf(action, pages, (title) => byPage.get(fold(title)) ?? []);
  };
  // Most writes take nothing back, and then this one command is all that they cost.
  if (!removesAbuse && Object.values(await findEffects()).flat().length === 0) return;

  await changeState(backend.db, async (state) => {
    const { undone, restored, moved } = await findEffects();
    const judged = undone.slice(-RECORDS_AT_ONCE).flatMap((edit): PublishedEdit[] => {
      if (edit.editor !== editor.name) return judgeRecord(state, edit, "bad", source);
      // Otherwise anyone could teach the wiki against any site or word, by adding it and undoing that.
      return edit.verdict ? [] : [{ ...edit, verdict: "gone" }];
    });
    const cleared = (source === "moderator" ? restored : [])
      .slice(-RECORDS_AT_ONCE)
      .flatMap((edit) => judgeRecord(state, edit, "good", source));
    // A page that moves back leaves one title and takes another, and neither change is abuse.
    const isMove = action === "rollback" && pages.length > 1;
    if (removesAbuse && !isMove) {
      const taught = [...undone, ...restored].filter(({ lesson }) => lesson);
      const recorded = new Set(taught.map(({ title }) => fold(title)));
      teachUnrecorded(
        visit,
        state,
        pages.filter(({ title }) => !recorded.has(fold(title))),
      );
    }
    const renamed = moved.slice(-RECORDS_AT_ONCE);
    return {
      drop: renamed.map(({ edit }) => edit),
      put: [...judged, ...cleared, ...renamed.map(({ edit, title }) => ({ ...edit, title }))],
    };
  });
}
