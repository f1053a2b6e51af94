import { SIGN_ODDS, type Judgement } from "../model/judge.ts";
import { quoted } from "../model/reasons.ts";
import { SHARED_BY_COPIES } from "./fingerprints.ts";
import { siteKey, type Lesson } from "./lesson.ts";
import { markOf, type Marks } from "./marks.ts";
import { learnedShift } from "./regression.ts";
import type { Learned } from "./state.ts";

/** A site is held once its mark in `undone` reaches this. */
export const HELD_SITE = 3;

// All that strangers' reverts can add to the log-odds, however many there are.
const DOUBT_ODDS = 0.5;
const UNDONE_EDITOR_ODDS = 2;
const SHIFT_WORTH_EXPLAINING = 1;

export function newSitesAmong({ known }: Learned, sites: string[]): string[] {
  return sites.filter((site) => markOf(known, siteKey(site)) === 0);
}

function isCopy(marks: Marks, { fingerprints }: Lesson): boolean {
  return fingerprints.filter((print) => markOf(marks, print) > 0).length >= SHARED_BY_COPIES;
}

/** The shipped model's judgement, with what the wiki has learned. Its floor can only rise. */
export function recall(
  learned: Learned,
  lesson: Lesson,
  sites: string[],
  shipped: Judgement,
): Judgement {
  const { undone, undoneText, doubted } = learned;
  const heldSites = sites.filter((site) => markOf(undone, siteKey(site)) >= HELD_SITE);
  const memories = [
    heldSites.length > 0 &&
      `Links to a site from an edit that a moderator undid: ${quoted(heldSites)}`,
    isCopy(undoneText, lesson) && "Is much the same as an edit that a moderator undid",
  ].filter((reason) => reason !== false);
  const shift = learnedShift(learned, lesson);
  const wasUndone = lesson.editor !== undefined && markOf(undone, lesson.editor) > 0;
  const isDoubted =
    isCopy(doubted, lesson) || lesson.newSites.some((site) => markOf(doubted, site) > 0);
  const odds =
    shipped.odds + shift + (wasUndone ? UNDONE_EDITOR_ODDS : 0) + (isDoubted ? DOUBT_ODDS : 0);
  const isNews = shift > SHIFT_WORTH_EXPLAINING || (odds > 0 && shift > 0);
  const hints = [
    wasUndone && "A moderator undid an earlier edit by this editor",
    isNews && "Resembles edits that this wiki's moderators undid",
    isDoubted && "Resembles an edit that another visitor undid",
  ].filter((reason) => reason !== false);
  return {
    odds,
    floor: memories.length > 0 ? SIGN_ODDS : shipped.floor,
    // A plain sign says most, so it stays in front.
    reasons: [...memories, ...shipped.reasons.slice(0, 1), ...hints, ...shipped.reasons.slice(1)],
  };
}
