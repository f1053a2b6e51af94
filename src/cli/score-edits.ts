import { parseArgs } from "node:util";
import { z } from "zod";
import { vandalSchema } from "../settings/sections/vandal.ts";
import { assessLines, examineLines, type Assessment } from "../defences/vandal/assess.ts";
import { editOfRow, originSchema, rowSchema } from "../defences/vandal/edit-row.ts";
import type { Lesson } from "../defences/vandal/learning/lesson.ts";
import { emptyLearned } from "../defences/vandal/learning/state.ts";
import { teach, type Verdict } from "../defences/vandal/learning/teach.ts";
import { readInputLines } from "./input.ts";

type Answer = Assessment | { learned: true } | { error: string };

/** Answers one line. It throws a `ZodError` if the line's fields are wrong. */
type Scorer = (line: unknown, id: unknown) => Answer;

const DEFAULTS = vandalSchema.parse({});
const verdictSchema = z.object({ verdict: z.enum(["good", "bad"], 'must be "good" or "bad"') });

function has<Key extends string>(line: unknown, key: Key): line is Record<Key, unknown> {
  return typeof line === "object" && line !== null && key in line;
}

function isVerdict(line: unknown): boolean {
  return has(line, "verdict") && !has(line, "added") && !has(line, "removed");
}

const shippedScorer: Scorer = (line) =>
  isVerdict(line)
    ? { error: "a verdict needs --learn" }
    : assessLines(DEFAULTS, editOfRow(rowSchema.parse(line)));

function learningScorer(): Scorer {
  const learned = emptyLearned();
  const edits = new Map<string, { lesson: Lesson; verdict?: Verdict }>();
  return (line, id) => {
    const key = JSON.stringify(id);
    if (!isVerdict(line)) {
      const edit = editOfRow(rowSchema.parse(line), originSchema.parse(line));
      const { probability, reasons, hold, lesson } = examineLines(DEFAULTS, edit, learned);
      if (id !== null) edits.set(key, { lesson });
      return { probability, reasons, hold };
    }
    const { verdict } = verdictSchema.parse(line);
    const edit = edits.get(key);
    if (!edit) return { error: "no earlier edit has this id" };
    // A verdict that is given twice counts once.
    if (edit.verdict !== verdict) teach(learned, edit.lesson, verdict, "moderator");
    edit.verdict = verdict;
    return { learned: true };
  };
}

function answerLine(scorer: Scorer, text: string): { id: unknown } & Answer {
  let line: unknown;
  try {
    line = JSON.parse(text);
  } catch {
    return { id: null, error: "not JSON; give one object a line, with id, added and removed" };
  }
  const id = has(line, "id") ? line.id : null;
  try {
    return { id, ...scorer(line, id) };
  } catch (error) {
    if (!(error instanceof z.ZodError)) throw error;
    const problems = error.issues.map(({ path, message }) => [...path, message].join(" "));
    return { id, error: problems.join("; ") };
  }
}

/** A bad line gets an error in its place and the rest are still scored. A blank one stays blank. */
export async function run(args: string[]): Promise<number> {
  const { values } = parseArgs({ args, options: { learn: { type: "boolean" } } });
  const scorer = values.learn ? learningScorer() : shippedScorer;
  const problems: string[] = [];
  for (const [index, line] of (await readInputLines()).entries()) {
    const output = line.trim() === "" ? null : answerLine(scorer, line);
    if (output && "error" in output) problems.push(`line ${index + 1}: ${output.error}`);
    process.stdout.write(`${output ? JSON.stringify(output) : ""}\n`);
  }
  if (problems.length === 0) return 0;
  const more = problems.length > 1 ? ` (and ${problems.length - 1} more)` : "";
  console.error(`hedgerow: ${problems[0]}${more}`);
  return 2;
}
