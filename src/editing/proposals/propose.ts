/** Publishing by pull request, for a repository whose branch is protected. */
import { logFault } from "../../core/log-line.ts";
import { isRefusal, refuse, type Refusal } from "../../core/refusal.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Backend } from "../../storage/backend.ts";
import {
  CommitDeclined,
  type PullRequest,
  type PullRequests,
} from "../../storage/content-store.ts";
import { addCounts } from "../../storage/counters.ts";
import type { Draft } from "../draft.ts";
import type { PublishedEdit } from "../learning/published-edits.ts";
import type { Proposed, Saved } from "../outcome.ts";
import { commitOf, type LinkCheck } from "../steps/commit.ts";
import { mergeAtHead } from "../steps/merge-at-head.ts";
import type { Merge } from "../steps/merge-step.ts";
import {
  addProposal,
  branchOf,
  proposeAlone,
  readProposals,
  type Proposal,
} from "./open-proposals.ts";
import { wordsFor } from "./wording.ts";

export interface Proposing {
  draft: Draft;
  merge: Merge;
  checkLinks: LinkCheck;
  record: PublishedEdit | null;
  /** A moderator's own change or approval, which counts against no editor's share of the cap. */
  byModerator: boolean;
}

/** Too many pull requests are open. */
export interface NoRoom {
  status: "no-room";
  reason: string;
}

const ATTEMPTS = 3;
const NEEDS_GITHUB = refuse(
  "forbidden",
  'Pull requests need a repository on GitHub, and this wiki has none. Keep your text, and ask an admin to set site.publishing to "commit".',
);

/** Lists and settings are never capped, because a flood of edits must not stop its own remedy. */
export function isConfiguration({ action }: Draft): boolean {
  return action === "list" || action === "settings";
}

function checkRoom({ site }: Settings, open: Proposal[], edit: Proposing): NoRoom | null {
  if (isConfiguration(edit.draft)) return null;
  const full = (reason: string): NoRoom => ({ status: "no-room", reason });
  if (open.length >= site.maxPullRequests)
    return full(
      `${open.length} pull requests are open, which is the most that site.maxPullRequests allows.`,
    );
  const own = open.filter(({ author }) => author === edit.draft.author).length;
  return !edit.byModerator && own >= site.maxPullRequests / 2
    ? full(`Its author has ${own} open pull requests already.`)
    : null;
}

async function openPull(
  backend: Backend,
  settings: Settings,
  pulls: PullRequests,
  { draft, merge: first, checkLinks }: Proposing,
): Promise<PullRequest | Saved | Refusal> {
  let merge = first;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const commit = commitOf(backend, settings, draft, merge);
    const pull = await pulls.open(branchOf(draft.id), commit, wordsFor(draft, commit.message));
    if (pull !== "stale") return pull;
    const again = await mergeAtHead(backend, draft);
    if (again.status !== "merged") return again;
    const links = await checkLinks(again);
    if (isRefusal(links)) return links;
    merge = again;
  }
  const message = "The page keeps changing, or something else in the repository has its name.";
  return refuse("edit-conflict", message);
}

async function proposeInTurn(
  backend: Backend,
  settings: Settings,
  pulls: PullRequests,
  edit: Proposing,
): Promise<Proposed | NoRoom | Saved | Refusal> {
  const { draft, record } = edit;
  const { id, author } = draft;
  const open = await readProposals(backend.db);
  const known = open.find((proposal) => proposal.id === id);
  if (known) {
    // Sent again, it may have been held this time, and must not stay in the review queue.
    await addProposal(backend.db, draft, known);
    return { status: "proposed", url: known.url, id };
  }

  // GitHub is asked too, since an earlier try may have died before it could note its pull request.
  const pull =
    (await pulls.ofBranch(branchOf(id))) ??
    checkRoom(settings, open, edit) ??
    (await openPull(backend, settings, pulls, edit));
  if ("status" in pull) return pull;
  const { number, url, revision } = pull;
  if (revision) return { status: "saved", revision, fresh: true };
  if (pull.state === "closed")
    return refuse("forbidden", `This same change was proposed in ${url}, which was closed.`);
  await addProposal(backend.db, draft, { id, number, url, author, record });
  backend.later(addCounts(backend.db, { "edit:proposed": 1 }));
  return { status: "proposed", url, id };
}

/** Opens a pull request for a draft that passed every check, or finds the one that it has. */
export async function propose(
  backend: Backend,
  settings: Settings,
  edit: Proposing,
): Promise<Proposed | NoRoom | Saved | Refusal> {
  const pulls = await backend.content.pullRequests();
  if (!pulls) return NEEDS_GITHUB;
  try {
    return await proposeAlone(backend.db, () => proposeInTurn(backend, settings, pulls, edit));
  } catch (error) {
    if (!(error instanceof CommitDeclined)) throw error;
    logFault("opening a pull request", error);
    return refuse(
      "forbidden",
      "GitHub declined the pull request. Keep your text and tell an admin.",
    );
  }
}
