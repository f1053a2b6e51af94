import { editOf, type ChangedLines, type PageChange } from "./edit.ts";
import { lessonOf, type Lesson } from "./learning/lesson.ts";
import { newSitesAmong, recall } from "./learning/recall.ts";
import type { Learned } from "./learning/state.ts";
import { judge, type Judgement, type Model } from "./model/judge.ts";
import { sigmoid, unpackModel } from "./model/linear-model.ts";
import { parseEdit } from "./model/parse-edit.ts";
import { quoted } from "./model/reasons.ts";
import weights from "./model/weights.json" with { type: "json" };

export interface Assessment {
  probability: number;
  /** Plain text for a moderator, the strongest first. May quote the edit. */
  reasons: string[];
  /** The decision for an untrusted editor. The caller applies `mode`. */
  hold: boolean;
}

/** An assessment, and what a wiki needs in order to learn from the edit later. */
export interface Examination extends Assessment {
  /** The sites that the edit adds links to, such as `example.org` or `github.com/acme`. */
  sites: string[];
  /** To be kept until the edit has a verdict, and then given to `teach`. */
  lesson: Lesson;
}

export interface AssessOptions {
  holdThreshold: number;
  /** Hold every link to a site that the wiki does not know. It needs the learned state. */
  holdNewSites?: boolean;
}

const MOST_REASONS = 5;

// Unpacked on first use: most starts of a function only serve articles.
let shipped: Model | undefined;

function shippedModel(): Model {
  return (shipped ??= {
    text: unpackModel(weights.text),
    links: unpackModel(weights.links),
    domains: unpackModel(weights.domains),
    register: unpackModel(weights.register),
  });
}

function assessment(
  { holdThreshold }: AssessOptions,
  { odds, floor, reasons }: Judgement,
): Assessment {
  const probability = sigmoid(Math.max(odds, floor));
  const shown = [...new Set(reasons)].slice(0, MOST_REASONS);
  return { probability, reasons: shown, hold: probability > holdThreshold };
}

/** Without `learned`, the shipped model judges alone. Training passes a `model` of its own. */
export function examineLines(
  options: AssessOptions,
  edit: ChangedLines,
  learned?: Learned | null,
  model = shippedModel(),
): Examination {
  const parsed = parseEdit(edit);
  const judgement = judge(model, parsed);
  const lesson = lessonOf(parsed, judgement.odds, model.domains, learned);
  const sites = [...new Set(parsed.newLinks.map(({ site }) => site))];
  if (!learned) return { ...assessment(options, judgement), sites, lesson };
  const recalled = recall(learned, lesson, sites, judgement);
  const unknown = options.holdNewSites ? newSitesAmong(learned, sites) : [];
  if (unknown.length === 0) return { ...assessment(options, recalled), sites, lesson };
  const reasons = [
    `Links to a site that is new to this wiki: ${quoted(unknown)}`,
    ...recalled.reasons,
  ];
  return { ...assessment(options, { ...recalled, reasons }), hold: true, sites, lesson };
}

export function examineEdit(
  options: AssessOptions,
  change: PageChange,
  learned?: Learned | null,
): Examination {
  return examineLines(options, editOf(change), learned);
}

/** The shipped model's opinion alone. */
export function assessLines(
  options: AssessOptions,
  edit: ChangedLines,
  model = shippedModel(),
): Assessment {
  return assessment(options, judge(model, parseEdit(edit)));
}

export function assessEdit(options: AssessOptions, change: PageChange): Assessment {
  return assessLines(options, editOf(change));
}
