import { renderedLink } from "../model/find-links.ts";
import { siteKey, type Lesson } from "./lesson.ts";
import { markOf, setMark } from "./marks.ts";
import { HELD_SITE } from "./recall.ts";
import { fitVerdict } from "./regression.ts";
import type { Learned } from "./state.ts";

export type Verdict = "good" | "bad";

/** A moderator decided, the edit stood for a week, or an untrusted editor undid it. */
export type VerdictSource = "moderator" | "stood" | "stranger";

function keysOf({ newSites, knownSites, editor }: Lesson): number[] {
  return [...newSites, ...knownSites, ...(editor === undefined ? [] : [editor])];
}

function rememberUndone({ undone, undoneText }: Learned, lesson: Lesson): void {
  const { newSites, knownSites, fingerprints, editor } = lesson;
  for (const print of fingerprints) setMark(undoneText, print, 1);
  for (const site of newSites) setMark(undone, site, HELD_SITE);
  if (editor !== undefined) setMark(undone, editor, 1);
  // Spam cites good sites as cover, and a verdict may be mistaken. So a known site is blamed only
  // when there is no other, and is held only after several verdicts.
  if (newSites.length > 0) return;
  for (const site of knownSites) setMark(undone, site, markOf(undone, site) + 1);
}

function forgive({ undone, undoneText, doubted }: Learned, lesson: Lesson): void {
  for (const key of [...keysOf(lesson), ...lesson.fingerprints]) {
    for (const marks of [undone, undoneText, doubted]) setMark(marks, key, 0);
  }
}

/** Changes `learned` in place. Only a moderator's verdict can hold a site or a text, or clear one. */
export function teach(
  learned: Learned,
  lesson: Lesson,
  verdict: Verdict,
  source: VerdictSource,
): void {
  if (verdict === "bad" && source === "moderator") {
    fitVerdict(learned, learned.weights, lesson, true);
    rememberUndone(learned, lesson);
  } else if (verdict === "bad") {
    for (const key of [...lesson.newSites, ...lesson.fingerprints])
      setMark(learned.doubted, key, 1);
  } else if (source !== "stranger") {
    const isApproved = source === "moderator";
    fitVerdict(learned, isApproved ? learned.weights : learned.stoodWeights, lesson, false);
    for (const key of keysOf(lesson)) setMark(learned.known, key, 1);
    if (isApproved) forgive(learned, lesson);
  }
}

/** Notes, in place, that the wiki's pages link to these addresses. Saying so twice changes nothing. */
export function learnLinkedSites({ known }: Learned, urls: Iterable<string>): void {
  for (const url of urls) {
    for (const { site } of renderedLink({ url, label: "" })) {
      if (markOf(known, siteKey(site)) === 0) setMark(known, siteKey(site), 1);
    }
  }
}
