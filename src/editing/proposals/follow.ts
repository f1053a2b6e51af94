/** Finds out which pull requests were merged or closed, tells their authors and teaches the model. */
import { countPublishedEdit } from "../../accounts/sanctions.ts";
import type { Backend } from "../../storage/backend.ts";
import type { PullRequest } from "../../storage/content-store.ts";
import { addCounts } from "../../storage/counters.ts";
import type { Database } from "../../storage/database.ts";
import { changeState } from "../learning/change-state.ts";
import { addRecord } from "../learning/published-edits.ts";
import { judgeRecord } from "../learning/verdicts.ts";
import { settle } from "../queue/waiting-edits.ts";
import { branchOf, readProposals, removeProposal, type Proposal } from "./open-proposals.ts";

async function learnFrom(
  db: Database,
  { record }: Proposal,
  revision: string | null,
): Promise<void> {
  if (!record) return;
  const verdict = revision ? "good" : "bad";
  await changeState(db, (state) => void judgeRecord(state, record, verdict, "moderator"));
  // As for an approved edit, the record lets an undo correct a mistaken merge.
  if (revision)
    await addRecord(db, { ...record, revision, time: db.clock(), verdict, source: "moderator" });
}

/** `pull` is null when GitHub no longer has it, which says nothing about the edit. */
async function conclude(
  backend: Backend,
  proposal: Proposal,
  pull: PullRequest | null,
): Promise<void> {
  const { db, content } = backend;
  const { id, url, author } = proposal;
  const revision = pull?.revision ?? null;
  await settle(
    db,
    id,
    revision ? { state: "published", revision, url } : { state: "rejected", url },
  );
  if (!(await removeProposal(db, id))) return;
  await Promise.all([
    pull && learnFrom(db, proposal, revision),
    revision && countPublishedEdit(db, author),
    revision && addCounts(db, { "edit:published": 1 }),
    content.pullRequests().then((pulls) => pulls?.removeBranch(branchOf(id))),
  ]);
}

/** While every pull request is still open, this is one request to GitHub. */
export async function followProposals(backend: Backend): Promise<void> {
  const proposals = await readProposals(backend.db);
  const pulls = proposals.length > 0 && (await backend.content.pullRequests());
  if (!pulls) return;
  const open = new Set((await pulls.newestOpen()).map(({ number }) => number));
  for (const proposal of proposals.filter(({ number }) => !open.has(number))) {
    const pull = await pulls.get(proposal.number);
    if (pull?.state !== "open") await conclude(backend, proposal, pull);
  }
}
