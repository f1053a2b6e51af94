import { findEdits, newEffort, type Edit } from "../../wiki/edits.ts";

interface Change extends Edit {
  side: "mine" | "theirs";
}

/** Changes that overlap or touch, with the stretch of the base that they cover. */
interface Cluster {
  start: number;
  end: number;
  changes: Change[];
}

function clustersOf(changes: Change[]): Cluster[] {
  const clusters: Cluster[] = [];
  for (const change of changes.toSorted((a, b) => a.start - b.start)) {
    const last = clusters.at(-1);
    if (last && change.start <= last.end) {
      last.end = Math.max(last.end, change.end);
      last.changes.push(change);
    } else clusters.push({ start: change.start, end: change.end, changes: [change] });
  }
  return clusters;
}

/** What one side made of a cluster's stretch; null if it left it alone. */
function versionOf(cluster: Cluster, side: Change["side"], lines: string[]): string[] | null {
  const own = cluster.changes.filter((change) => change.side === side);
  const [first, last] = [own[0], own.at(-1)];
  if (!first || !last) return null;
  return lines.slice(
    first.newStart - (first.start - cluster.start),
    last.newEnd + (cluster.end - last.end),
  );
}

function joinVersions(mine: string[] | null, theirs: string[] | null): string[] {
  if (
    !mine ||
    !theirs ||
    (mine.length === theirs.length && mine.join("\n") === theirs.join("\n"))
  ) {
    return mine ?? theirs ?? [];
  }
  return ["<<<<<<< yours", ...mine, "=======", ...theirs, ">>>>>>> theirs"];
}

/** Takes both sides' changes, and marks for a person to settle the places where they overlap. */
export function combineTexts(base: string, mine: string, theirs: string): string {
  const linesOf = (text: string): string[] => text.split(/\r?\n/);
  const original = linesOf(base);
  const sides = { mine: linesOf(mine), theirs: linesOf(theirs) };
  const changesBy = (side: Change["side"]): Change[] =>
    findEdits(original, sides[side], newEffort()).map((edit) => ({ ...edit, side }));

  const stretches: string[][] = [];
  let next = 0;
  for (const cluster of clustersOf([...changesBy("mine"), ...changesBy("theirs")])) {
    stretches.push(
      original.slice(next, cluster.start),
      joinVersions(
        versionOf(cluster, "mine", sides.mine),
        versionOf(cluster, "theirs", sides.theirs),
      ),
    );
    next = cluster.end;
  }
  return [...stretches.flat(), ...original.slice(next)].join("\n");
}
