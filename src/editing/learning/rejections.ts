import { logFault } from "../../core/log-line.ts";
import type { Visit } from "../../accounts/visit.ts";
import { inBatches } from "../../storage/stored-keys.ts";
import type { Lesson } from "../../defences/vandal/learning/lesson.ts";
import { assessChange } from "../steps/assess-draft.ts";
import type { HeldEdit } from "../queue/held-edits.ts";
import { readDraft } from "../queue/waiting-edits.ts";
import { changeState } from "./change-state.ts";
import { readLearned } from "./stored-state.ts";
import { applyVerdict } from "./verdicts.ts";

type Rejected = Pick<HeldEdit, "id"> & Partial<Pick<HeldEdit, "cause" | "probability">>;

/** A held edit can be half a megabyte, and thirty of one wave teach all that it has to teach. */
const MOST_LESSONS = 30;
const READ_AT_ONCE = 10;

/** A rejected edit's text is kept for its author anyway, so its lesson is worked out from that. */
async function lessonOf({ backend, settings }: Visit, id: string): Promise<Lesson | null> {
  const [draft, learned] = await Promise.all([readDraft(backend.db, id), readLearned(backend.db)]);
  const [file] = draft?.files ?? [];
  if (!draft || !file) return null;
  const before = file.base && (await backend.catalog.text(file.base));
  const change = { path: file.path, before, after: file.content };
  return assessChange(settings, draft, change, { learned })?.lesson ?? null;
}

/** It never fails, because the edits have been rejected already. */
export async function learnFromRejections(visit: Visit, rejected: Rejected[]): Promise<void> {
  const fault = (error: unknown): void => logFault("learning from a rejection", error);
  // An edit that merely lost a race or waited for the store says nothing about what is welcome.
  const judged = rejected.filter(({ cause }) => cause !== undefined && cause !== "conflict");
  const lessons: { lesson: Lesson; doubted: boolean }[] = [];
  for (const batch of inBatches(judged.slice(0, MOST_LESSONS), READ_AT_ONCE)) {
    const reading = batch.map(async ({ id, probability }) => {
      const lesson = await lessonOf(visit, id).catch(fault);
      const doubted = (probability ?? 0) > visit.settings.vandal.holdThreshold;
      return lesson ? [{ lesson, doubted }] : [];
    });
    lessons.push(...(await Promise.all(reading)).flat());
  }
  if (lessons.length === 0) return;
  await changeState(visit.backend.db, (state) => {
    for (const edit of lessons) applyVerdict(state, edit, "bad", "moderator");
  }).catch(fault);
}
