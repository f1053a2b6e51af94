import { requireRight } from "../accounts/rights.ts";
import { refuse, type Refusal } from "../core/refusal.ts";
import type { Visit } from "../core/visit.ts";
import type { Backend } from "../storage/backend.ts";
import type { CommitInfo } from "../storage/content-store.ts";
import { isRevision } from "../wiki/page.ts";
import { textAt } from "./base-revision.ts";
import type { Outcome } from "./outcome.ts";
import { writePage } from "./page-write.ts";
import { revertText } from "./revert-text.ts";
import { scoreVerdict } from "./editor-score.ts";
import { checkPageText, refuseMissing } from "./write.ts";

const LONGEST_RUN = 100;

export interface Revert {
  title: string;
  revision: string;
  summary?: string | undefined;
}

function refuseUnknown(title: string): Refusal {
  return refuse("not-found", `"${title}" has no such revision.`);
}

async function textBeforeDeletion(backend: Backend, path: string): Promise<string | null> {
  const [deletion] = await backend.content.history({ path, limit: 1 });
  return textAt(backend, path, deletion?.parent ?? null);
}

/** Makes an old revision the page's text. Without a revision, it undeletes the page. */
export function restorePage(
  visit: Visit,
  input: Omit<Revert, "revision"> & { revision?: string | undefined },
): Promise<Outcome> {
  const { revision } = input;
  return writePage(visit, {
    action: "restore",
    right: "edit",
    throttle: "edit",
    title: input.title,
    summary:
      input.summary || (revision ? `Restored revision ${revision.slice(0, 7)}` : "Undeleted"),
    async change({ title, path, entry }) {
      const denied = entry ? null : requireRight(visit.editor, "delete");
      if (denied) return denied;
      if (entry && !revision)
        return refuse("invalid-request", `"${title}" exists. Choose a revision to restore.`);
      const text = await (revision
        ? textAt(visit.backend, path, revision)
        : textBeforeDeletion(visit.backend, path));
      return text === null ? refuseUnknown(title) : { base: entry?.blob ?? null, content: text };
    },
  });
}

/** Takes back one edit and keeps what came after it. */
export function undoEdit(visit: Visit, { title, revision, summary }: Revert): Promise<Outcome> {
  const { backend } = visit;
  return writePage(visit, {
    action: "undo",
    right: "edit",
    throttle: "edit",
    title,
    summary: summary || `Undid revision ${revision.slice(0, 7)}`,
    async change({ path, entry }) {
      if (!entry) return refuseMissing(title);
      const commit = isRevision(revision) ? await backend.content.show(revision) : null;
      const change = commit?.changes.find((candidate) => candidate.path === path);
      if (!change) return refuseUnknown(title);
      if (!change.before || !change.blob) {
        return refuse(
          "invalid-request",
          "That revision made or deleted the page. Delete or restore the page instead.",
        );
      }
      const { catalog } = backend;
      const texts = await Promise.all([
        catalog.text(change.before),
        catalog.text(change.blob),
        catalog.text(entry.blob),
      ]);
      const content = revertText(...texts);
      if (content !== null) return checkPageText(content) ?? { base: entry.blob, content };
      return refuse(
        "edit-conflict",
        "Later edits changed the same lines, so this one must be undone by hand.",
      );
    },
  });
}

/** The last editor's unbroken run of commits, newest first. */
function lastRun(commits: CommitInfo[]): CommitInfo[] {
  const end = commits.findIndex(({ author }) => author.name !== commits[0]?.author.name);
  return end === -1 ? commits : commits.slice(0, end);
}

/** Takes back an editor's last run on a page. Refused if someone else has edited it since. */
export async function rollbackPage(
  visit: Visit,
  { title, editor, summary }: { title: string; editor: string; summary?: string | undefined },
): Promise<Outcome> {
  const { backend } = visit;
  const outcome = await writePage(visit, {
    action: "rollback",
    right: "rollback",
    throttle: "rollback",
    title,
    summary: summary || `Rolled back the edits of ${editor}`,
    async change({ path, entry }) {
      if (!entry) return refuseMissing(title);
      const run = lastRun(
        await backend.content.history({ path, from: entry.head, limit: LONGEST_RUN }),
      );
      if (run[0]?.author.name !== editor) {
        return refuse(
          "edit-conflict",
          `The last edit to "${title}" is not by ${editor}. Look at its history again.`,
        );
      }
      const content = await textAt(backend, path, run.at(-1)?.parent ?? null);
      if (content !== null) return { base: entry.blob, content };
      return refuse(
        "invalid-request",
        `${editor} is the only editor of "${title}". Delete the page instead.`,
      );
    },
  });
  if (outcome.status === "saved") await scoreVerdict(visit, editor, "rolled-back", title);
  return outcome;
}
