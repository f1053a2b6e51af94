import { parseArgs } from "node:util";
import { vandalSchema } from "../settings/sections/vandal.ts";
import { assessLines, type Assessment } from "../vandal/assess.ts";
import { editOfRow, rowSchema } from "../vandal/edit-row.ts";
import { readInputLines } from "./input.ts";

type Output = { id: unknown } & (Assessment | { error: string });

const DEFAULTS = vandalSchema.parse({});

function scoreLine(line: string): Output {
  let value: unknown;
  try {
    value = JSON.parse(line);
  } catch {
    return { id: null, error: "not JSON; give one object a line, with id, added and removed" };
  }
  const id = typeof value === "object" && value !== null && "id" in value ? value.id : null;
  const row = rowSchema.safeParse(value);
  if (row.success) return { id, ...assessLines(DEFAULTS, editOfRow(row.data)) };
  const problems = row.error.issues.map(({ path, message }) => [...path, message].join(" "));
  return { id, error: problems.join("; ") };
}

/** A bad line gets an error in its place and the rest are still scored. A blank one stays blank. */
export async function run(args: string[]): Promise<number> {
  parseArgs({ args, options: {} });
  const problems: string[] = [];
  for (const [index, line] of (await readInputLines()).entries()) {
    const output = line.trim() === "" ? null : scoreLine(line);
    if (output && "error" in output) problems.push(`line ${index + 1}: ${output.error}`);
    process.stdout.write(`${output ? JSON.stringify(output) : ""}\n`);
  }
  if (problems.length === 0) return 0;
  const more = problems.length > 1 ? ` (and ${problems.length - 1} more)` : "";
  console.error(`hedgerow: ${problems[0]}${more}`);
  return 2;
}
