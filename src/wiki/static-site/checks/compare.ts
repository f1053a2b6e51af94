/** Says what an edit changes besides prose. */
import { diffArrays } from "diff";
import { PROSE_FIELDS } from "./front-matter.ts";
import type { PageReading } from "./read-page.ts";
import { lineAt, type Construct } from "./reading.ts";

const SHOWN_OF_A_KIND = 3;
const SHOWN_CHARACTERS = 80;
const MOST_DIFFERENCES = 200;

export function excerpt(source: string): string {
  const line = source.trim().replace(/\s+/g, " ");
  const escaped = line
    .slice(0, SHOWN_CHARACTERS)
    .toWellFormed()
    .replace(/[\p{Cc}\p{Cf}]/gu, (mark) => `U+${mark.codePointAt(0)?.toString(16)}`);
  return line.length > SHOWN_CHARACTERS ? `${escaped}…` : escaped;
}

function differences(was: PageReading | null, is: PageReading): [Construct[], Construct[]] {
  const [before, after] = [was?.constructs ?? [], is.constructs];
  const [old, now] = [was?.fingerprints ?? [], is.fingerprints];
  const parts = diffArrays(old, now, { maxEditLength: MOST_DIFFERENCES });
  if (!parts) {
    const had = new Set(old);
    return [before, after.filter((_, index) => !had.has(now[index] ?? ""))];
  }
  const [removed, added]: [Construct[], Construct[]] = [[], []];
  let [from, to] = [0, 0];
  for (const part of parts) {
    if (part.removed) removed.push(...before.slice(from, from + part.count));
    if (part.added) added.push(...after.slice(to, to + part.count));
    if (!part.added) from += part.count;
    if (!part.removed) to += part.count;
  }
  return [removed, added];
}

/** One sentence for each construct that differs. Every kind is named, however many there are. */
export function changedConstructs(before: PageReading | null, after: PageReading): string[] {
  const [removed, added] = differences(before, after);
  const kindsRemoved = new Set(removed.map(({ kind }) => kind));
  const kindsAdded = new Set(added.map(({ kind }) => kind));
  const changes = [
    ...added.map((construct) => {
      const verb = kindsRemoved.has(construct.kind) ? "changes" : "adds";
      return { construct, verb, text: after.text };
    }),
    ...removed
      .filter(({ kind }) => !kindsAdded.has(kind))
      .map((construct) => ({ construct, verb: "removes", text: before?.text ?? "" })),
  ];
  // A construct with no source, such as an element's end, only adds to what another has said.
  const quoted = changes.filter(({ construct }) => construct.source !== "");
  const byKind = Map.groupBy(quoted.length > 0 ? quoted : changes, (it) => it.construct.kind);

  const sentences = [...byKind].flatMap(([kind, all]) => [
    ...all.slice(0, SHOWN_OF_A_KIND).map(({ construct: { source, offset }, verb, text }) => {
      const quote = excerpt(source);
      return `It ${verb} ${kind} on line ${lineAt(text, offset)}${quote ? `: ${quote}` : "."}`;
    }),
    ...(all.length > SHOWN_OF_A_KIND
      ? [`It changes ${kind} in ${all.length - SHOWN_OF_A_KIND} more places.`]
      : []),
  ]);
  const dropped = PROSE_FIELDS.filter((name) => before?.fields[name] && !(name in after.fields));
  return [
    ...sentences,
    ...dropped.map(
      (name) => `It removes the ${name} from the front matter, which the build may need.`,
    ),
  ];
}
