import { counted } from "../../../core/counted.ts";
import type { CleanedUp } from "../../../moderation/clean-up.ts";
import type { WaveRemoved } from "../../../moderation/review/spam-wave.ts";

/** `holdAnonymous` and `spam-link` become "Hold anonymous" and "Spam link". */
export function labelOf(name: string): string {
  const words = name
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .replaceAll("-", " ")
    .toLowerCase()
    .replace(/\b(ip|url|dns|id)\b/g, (word) => word.toUpperCase());
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** The model guesses, and a percentage would claim more than it knows. */
export function suspicionOf(probability: number): string {
  if (probability > 0.9) return "very suspicious";
  if (probability > 0.5) return "suspicious";
  return probability > 0.2 ? "a little suspicious" : "ordinary";
}

export function describeCleanUp(
  editor: string,
  { blocked, rejected, undone, incomplete, next, url }: CleanedUp,
): string {
  return [
    blocked && `Blocked ${editor}.`,
    `Rejected ${counted(rejected, "held edit")} and undid their edits to ${counted(undone.length, "page")}.`,
    url && `The pages change once ${url} is merged.`,
    next && "They have older edits too.",
    incomplete.length > 0 &&
      `Check these by hand, as they are protected or others have built on them: ${incomplete.join(", ")}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

export function describeWave({ domains, rejected, blocked, undone, left }: WaveRemoved): string {
  const done = `Blacklisted ${counted(domains.length, "domain")}, rejected ${counted(rejected, "held edit")}, blocked ${counted(blocked, "editor")} and undid their edits to ${counted(undone, "page")}.`;
  return left.length === 0 ? done : `${done} Check these editors by hand: ${left.join(", ")}.`;
}
