import { createHash } from "node:crypto";
import type { Author } from "./content-store.ts";

export interface CommitNote {
  /** Such as `edit`, `move` or `undo`. Null for a commit made outside the wiki. */
  action: string | null;
  summary: string;
  /** The files that the commit changed, as far as its message names them. */
  paths: string[];
  /** Lets a repeated save find its own commit. */
  editId: string | null;
}

/** A page that went from one path to another. */
export interface Move {
  from: string;
  to: string;
}

/** Written into the message, so that a list of changes needs no request for each one's files. */
export interface Measures {
  /** The bytes that each file gained or lost, in the order of the paths. Empty if unknown. */
  sizeChanges: number[];
  addedLinks: number;
}

const NAMED_PATHS = 50;
const WORD_JOINER = "\u2060";

/** GitHub reads `@name` and `fixes #1` in a message as orders. A word joiner keeps them text. */
export function inert(text: string): string {
  return text
    .replace(/[\p{Cc}\u2028\u2029]+/gu, " ")
    .replace(/@(?=\w)|#(?=\d)|\bGH-(?=\d)|\/(?:issues|pull)\/(?=\d)/gi, `$&${WORD_JOINER}`);
}

function restore(text: string): string {
  return text.replaceAll(WORD_JOINER, "");
}

export function formatMessage(
  note: CommitNote & Partial<Measures> & { action: string; moves?: Move[] | undefined },
  subject: string,
): string {
  const trailers = [
    `Hedgerow-Action: ${note.action}`,
    ...note.paths.slice(0, NAMED_PATHS).map((path) => `Hedgerow-File: ${inert(path)}`),
    ...(note.moves ?? []).flatMap(({ from, to }) => [
      `Hedgerow-Moved-From: ${inert(from)}`,
      `Hedgerow-Moved-To: ${inert(to)}`,
    ]),
    ...(note.sizeChanges?.length ? [`Hedgerow-Size-Change: ${note.sizeChanges.join(" ")}`] : []),
    ...(note.addedLinks ? [`Hedgerow-Added-Links: ${note.addedLinks}`] : []),
    ...(note.editId ? [`Hedgerow-Edit: ${note.editId}`] : []),
  ];
  // The subject has a fixed start, so that no summary can pose as a trailer.
  const line = `${inert(subject)}${note.summary ? `: ${inert(note.summary)}` : ""}`;
  if (note.summary) trailers.push(`Hedgerow-Summary: ${inert(note.summary)}`);
  return `${line}\n\n[skip netlify]\n\n${trailers.join("\n")}\n`;
}

function trailersOf(message: string, name: string): string[] {
  const label = `Hedgerow-${name}: `;
  return message
    .split("\n")
    .slice(1)
    .filter((line) => line.startsWith(label))
    .map((line) => restore(line.slice(label.length)));
}

export function parseMessage(message: string): CommitNote {
  const [subject = ""] = message.split("\n", 1);
  const values = (name: string): string[] => trailersOf(message, name);
  const action = values("Action")[0] ?? null;
  const summary = action ? (values("Summary")[0] ?? "") : subject;
  return { action, summary, paths: values("File"), editId: values("Edit")[0] ?? null };
}

export function measuresIn(message: string): Measures {
  // Anyone who can push can write a trailer.
  const numbers = (name: string): number[] => {
    const values = trailersOf(message, name)[0]?.split(" ").map(Number) ?? [];
    return values.every(Number.isSafeInteger) ? values : [];
  };
  return { sizeChanges: numbers("Size-Change"), addedLinks: numbers("Added-Links")[0] ?? 0 };
}

export function createsPage(message: string): boolean {
  return parseMessage(message).action === "edit" && message.startsWith("Create ");
}

/** A move names its new path and then its old one. A revert that moves pages back lists them. */
export function movesIn(message: string): Move[] {
  const { action, paths } = parseMessage(message);
  if (action === "move") return paths[0] && paths[1] ? [{ from: paths[1], to: paths[0] }] : [];
  const targets = trailersOf(message, "Moved-To");
  return trailersOf(message, "Moved-From").flatMap((from, index) =>
    targets[index] ? [{ from, to: targets[index] }] : [],
  );
}

/** The address is made up from the name, so git can filter by editor and holds no real email. */
export function authorOf(name: string): Author {
  const id = createHash("sha256").update(name).digest("hex").slice(0, 20);
  return { name, email: `${id}@hedgerow.invalid` };
}
