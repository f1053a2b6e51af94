import { editOf, type ChangedLines, type PageChange } from "./edit.ts";
import { judge, type Judgement, type Model } from "./model/judge.ts";
import type { Lesson } from "./learning/lesson.ts";
import type { Learned } from "./learning/state.ts";
import { parseEdit } from "./model/parse-edit.ts";
import { hashToken, unpackModel } from "./model/linear-model.ts";
import weights from "./model/weights.json" with { type: "json" };

export interface Assessment extends Judgement {
  /** The decision for an untrusted editor. The caller applies `mode`. */
  hold: boolean;
}

/** An assessment, and what a wiki needs in order to learn from the edit later. */
export interface Examination extends Assessment {
  /** The sites that the edit links to and the page did not, such as `example.org`. */
  sites: string[];
  /** To be kept until the edit has a verdict, and then given to `teach`. */
  lesson: Lesson;
}

export interface AssessOptions {
  holdThreshold: number;
  /** Hold every link to a site that the wiki does not know. It needs the learned state. */
  holdNewSites?: boolean;
}

// Unpacked on first use: most starts of a function only serve articles.
let model: Model | undefined;

export function examineLines(
  options: AssessOptions,
  edit: ChangedLines,
  learned?: Learned | null,
): Examination {
  model ??= {
    text: unpackModel(weights.text),
    links: unpackModel(weights.links),
    domains: unpackModel(weights.domains),
    register: unpackModel(weights.register),
  };
  const { probability, reasons } = judge(model, edit);
  const sites = [...new Set(parseEdit(edit).newLinks.map(({ domain }) => domain))];
  const odds = Math.min(20, Math.log(probability / (1 - probability)));
  const lesson = { odds, sites: sites.map((site) => hashToken(0, site)) };
  const marks = lesson.sites.map((site) => learned?.sites[site % learned.sites.length]);
  if (marks.includes(-1)) {
    const reason = "Links to a site that a moderator removed before";
    return {
      probability: 0.98,
      reasons: [reason],
      hold: options.holdThreshold < 0.98,
      sites,
      lesson,
    };
  }
  const isNew = options.holdNewSites === true && marks.includes(0);
  if (isNew) reasons.unshift("Links to a site that is new to this wiki");
  return {
    probability,
    reasons,
    hold: isNew || probability > options.holdThreshold,
    sites,
    lesson,
  };
}

export function examineEdit(
  options: AssessOptions,
  change: PageChange,
  learned?: Learned | null,
): Examination {
  return examineLines(options, editOf(change), learned);
}

/** The shipped model's opinion alone. */
export function assessLines(options: AssessOptions, edit: ChangedLines): Assessment {
  const { probability, reasons, hold } = examineLines(options, edit);
  return { probability, reasons, hold };
}

export function assessEdit(options: AssessOptions, change: PageChange): Assessment {
  return assessLines(options, editOf(change));
}
