import { requireRight } from "../../accounts/rights.ts";
import { unixNewlines, type Guess } from "../../core/decode-text.ts";
import type { Right } from "../../core/editor.ts";
import { byteLength, LIMITS } from "../../core/limits.ts";
import { listPath, type ListName } from "../../core/paths.ts";
import { refuse, type Refusal } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import { lintList, type Lint, type Problem } from "../../defences/links/lint.ts";
import { lostRules, reportOnList } from "../../defences/links/list-report.ts";
import type { Backend } from "../../storage/backend.ts";
import { blobAt } from "../steps/base-revision.ts";
import { refuseConflict } from "../steps/merge-step.ts";
import type { Outcome } from "../outcome.ts";
import { submit } from "../pipeline.ts";
import type { Write } from "../write.ts";
import { newOwnPath } from "./new-own-path.ts";

const ERRORS_NAMED = 5;

export interface ListEdit {
  name: ListName;
  text: string;
  /** Set when the text came from a file whose encoding had to be guessed. */
  guess?: Guess | null;
  summary?: string | undefined;
  /** With it, changes made since are kept; without it, the text replaces the list. */
  baseRevision?: string | null | undefined;
}

export async function readList(
  { catalog }: Backend,
  name: ListName,
): Promise<{ text: string; revision: string | null }> {
  const [entry] = await catalog.find([listPath(name)]);
  if (!entry) return { text: "", revision: null };
  const [text, { revision }] = await Promise.all([
    catalog.text(entry.blob),
    catalog.lastChange(entry),
  ]);
  return { text, revision };
}

function checkListSize(text: string): Refusal | null {
  if (byteLength(text) <= LIMITS.listBytes) return null;
  return refuse("too-large", `A list can be ${LIMITS.listBytes / 2 ** 20} MiB at most.`);
}

function refuseErrors({ errors }: Lint): Refusal | null {
  if (errors.length === 0) return null;
  const named = errors
    .slice(0, ERRORS_NAMED)
    .map(({ line, message }) => `Line ${line}: ${message}`);
  const rest =
    errors.length > ERRORS_NAMED ? [`${errors.length - ERRORS_NAMED} more lines have errors.`] : [];
  const lines = [...new Set(errors.map(({ line }) => line))];
  return refuse("invalid-list", ["The list was not saved.", ...named, ...rest].join(" "), {
    lines,
    problems: errors,
  });
}

function writeList(
  visit: Visit,
  write: Pick<Write, "right" | "summary"> & { name: ListName },
  prepare: Write["prepare"],
): Promise<Outcome> {
  const { name, right, summary } = write;
  const paths = [listPath(name)];
  return submit(visit, {
    action: "list",
    right,
    throttle: null,
    title: name,
    pages: [],
    summary,
    paths,
    prepare,
  });
}

/** The list is in force when this answers. */
export async function saveList(
  visit: Visit,
  edit: ListEdit,
): Promise<Outcome & Partial<Omit<Lint, "errors">>> {
  const { name, baseRevision, summary = "" } = edit;
  const denied = requireRight(visit.editor, "lists");
  if (denied) return denied;
  const content = unixNewlines(edit.text).toWellFormed();
  const tooLarge = checkListSize(content);
  if (tooLarge) return tooLarge;
  const lint = reportOnList(name, content, edit.guess);
  const invalid = refuseErrors(lint);
  if (invalid) return invalid;

  let lost: Problem[] = [];
  const outcome = await writeList(
    visit,
    { name, summary, right: "lists" },
    async ([entry = null]) => {
      const path = entry?.path ?? newOwnPath(visit, listPath(name));
      if (baseRevision === null) return [{ path, base: null, content }];
      const replaces = baseRevision === undefined;
      const base = replaces
        ? (entry?.blob ?? null)
        : await blobAt(visit.backend, path, baseRevision, entry);
      if (base === null && !replaces) return refuseConflict(visit.backend, name, entry);
      if (base !== null) lost = lostRules(name, await visit.backend.catalog.text(base), content);
      return [{ path, base, content }];
    },
  );
  return outcome.status === "saved"
    ? { ...outcome, rules: lint.rules, warnings: [...lost, ...lint.warnings] }
    : outcome;
}

/** Appends the rules that the list lacks. Its other lines are left as they are, valid or not. */
export function addRules(
  visit: Visit,
  input: { name: ListName; rules: string[]; summary?: string | undefined },
  right: Right = "lists",
): Promise<Outcome> {
  const { name, rules, summary = "" } = input;
  return writeList(visit, { name, summary, right }, async ([entry]) => {
    const invalid = refuseErrors(lintList(name, rules.join("\n")));
    if (invalid) return invalid;
    const text = entry ? await visit.backend.catalog.text(entry.blob) : "";
    const present = new Set(text.split(/[\r\n]/).map((line) => line.replace(/#.*/, "").trim()));
    const added = [...new Set(rules).difference(present)].map((rule) => `${rule}\n`).join("");
    const gap = added && text && !text.endsWith("\n") ? "\n" : "";
    const content = text + gap + added;
    const path = entry?.path ?? newOwnPath(visit, listPath(name));
    return checkListSize(content) ?? [{ path, base: entry?.blob ?? null, content }];
  });
}
