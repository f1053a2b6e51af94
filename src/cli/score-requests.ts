import { parseArgs } from "node:util";
import { z } from "zod";
import { refuseInvalid } from "../core/refusal.ts";
import { parseAccessLine } from "../defences/gate/access-log.ts";
import { judge } from "../defences/gate/judge.ts";
import { compilePolicy, type Policy } from "../defences/gate/policy.ts";
import { recordedRequest, type RecordedRequest } from "../defences/gate/recorded-request.ts";
import { DEFAULT_SETTINGS, settingsSchema, type Settings } from "../settings/schema.ts";
import { decodeInput, readInputLines, readUserFile } from "./input.ts";
import { UsageError } from "./usage-error.ts";

const headerValue = z
  .union([z.string(), z.number(), z.array(z.string()), z.null()])
  .transform((value) => [value ?? ""].flat().join(", "));

const headersSchema = z.union(
  [
    z.array(z.tuple([z.string(), headerValue])),
    z
      .array(z.object({ name: z.string(), value: headerValue }))
      .transform((list) => list.map(({ name, value }): [string, string] => [name, value])),
    z.record(z.string(), headerValue),
    z.null().transform(() => ({})),
  ],
  "Give an object, or a list of [name, value] pairs.",
);

const requestSchema = z.object({
  method: z.string().default("GET"),
  path: z.string('Give a path such as "/wiki/Home".'),
  headers: headersSchema.default({}),
  address: z.string().optional(),
  body: z.string().optional().catch(undefined),
});

/** The request on a line, or what is wrong with the line. */
function parseLine(line: string): RecordedRequest | string {
  if (!line.startsWith("{")) {
    return parseAccessLine(line) ?? "neither a JSON object nor a combined-format log line";
  }
  try {
    const parsed = requestSchema.safeParse(JSON.parse(line));
    return parsed.success ? parsed.data : refuseInvalid(parsed.error).message;
  } catch {
    return "not valid JSON";
  }
}

async function readSettings(file: string): Promise<Settings> {
  const text = decodeInput(file, await readUserFile(file));
  try {
    return settingsSchema.parse(JSON.parse(text));
  } catch (error) {
    const problem = error instanceof z.ZodError ? refuseInvalid(error).message : String(error);
    throw new UsageError(`${file}: ${problem}`);
  }
}

async function readPolicy(file?: string, preset?: string): Promise<Policy> {
  if (preset !== undefined && preset !== "default" && preset !== "blockai") {
    throw new UsageError(`unknown preset "${preset}"; use default or blockai`);
  }
  const settings = file === undefined ? DEFAULT_SETTINGS : await readSettings(file);
  const gate = { ...settings.gate, preset: preset ?? settings.gate.preset };
  return compilePolicy({ ...settings, gate });
}

/** Judges each line alone, as the gate would while enforcing and with its budgets unspent. */
export async function run(args: string[]): Promise<number> {
  const text = { type: "string" } as const;
  const { values } = parseArgs({ args, options: { preset: text, settings: text, host: text } });
  const policy = await readPolicy(values.settings, values.preset);
  const now = Date.now();
  const problems: string[] = [];

  for (const [index, line] of (await readInputLines()).entries()) {
    const parsed = line.trim() === "" ? "empty line" : parseLine(line.trim());
    if (parsed === "not-http") {
      console.log(JSON.stringify({ verdict: "block", score: 0, reason: parsed }));
      continue;
    }
    if (typeof parsed === "string") {
      console.log(JSON.stringify({ error: parsed, line: index + 1 }));
      if (line.trim() !== "") problems.push(`line ${index + 1}: ${parsed}`);
      continue;
    }
    const request = recordedRequest(parsed, policy, values.host);
    const { verdict, score, ...why } = judge(policy, request, now);
    const { client, route } = request;
    console.log(JSON.stringify({ verdict, score, ...why, client, cost: route.cost }));
  }
  if (problems.length === 0) return 0;
  const more = problems.length > 1 ? ` (and ${problems.length - 1} more)` : "";
  throw new UsageError(`${problems[0]}${more}`);
}
