import { moveProtection } from "../../accounts/protection.ts";
import { countPublishedEdit } from "../../accounts/sanctions.ts";
import { logFault } from "../../core/log-line.ts";
import { titleOfPath, isUploadPath, isMdx } from "../../core/paths.ts";
import { isRefusal, refuse, type Refusal } from "../../core/refusal.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Backend } from "../../storage/backend.ts";
import { cacheBlob } from "../../storage/catalog-blobs.ts";
import { advanceIndex, EMPTY_HEAD } from "../../storage/catalog-index.ts";
import { syncCatalog } from "../../storage/catalog-sync.ts";
import { authorOf, formatMessage, movesIn } from "../../storage/commit-message.ts";
import { CommitDeclined, StoreUnavailable } from "../../storage/content-store.ts";
import type { CommitResult, NewCommit } from "../../storage/content-store.ts";
import { addCounts } from "../../storage/counters.ts";
import { takeTurnsByKey } from "../../storage/in-turn.ts";
import { refreshCaches, refreshPending } from "../refresh-caches.ts";
import { rememberBase } from "./base-revision.ts";
import { withClaimedPaths } from "./claim-paths.ts";
import type { Action, Draft } from "../draft.ts";
import { measureChange } from "./measure-change.ts";
import { mergeAtHead } from "./merge-at-head.ts";
import { earlierCommit, refuseTwin, type Merge, type MergedFile } from "./merge-step.ts";
import type { LinksPassed } from "./link-step.ts";
import { addressGuardFor } from "./site-step.ts";
import type { Saved } from "../outcome.ts";
import { generatorOf } from "../../settings/generator.ts";
import { withMarkOf } from "./byte-order-mark.ts";

export type LinkCheck = (merge: Merge) => Promise<Refusal | LinksPassed>;
type Committed = Extract<CommitResult, { status: "committed" }>;

const ATTEMPTS = 8;
const inTurn = takeTurnsByKey();
const VERBS: Record<Action, string> = {
  edit: "Edit",
  move: "Move",
  delete: "Delete",
  restore: "Restore",
  undo: "Undo an edit to",
  rollback: "Roll back",
  "clean-up": "Undo the edits of",
  "remove-links": "Remove the links to",
  upload: "Upload",
  list: "Edit the list",
  settings: "Change",
};

export const DECLINED = refuse(
  "forbidden",
  "The wiki's repository declined this edit. It may hold something that looks like a password or key; if not, keep your text and tell an admin.",
);

export function commitOf(
  backend: Backend,
  settings: Settings,
  draft: Draft,
  merge: Merge,
): NewCommit {
  const isSite = generatorOf(backend, settings) !== "none";
  const bytesOf = (file: MergedFile): Uint8Array | null => {
    if (typeof file.after !== "string") return file.after;
    const keepsMark = isSite || isMdx(file.path);
    return new TextEncoder().encode(keepsMark ? withMarkOf(file, file.after) : file.after);
  };
  const { files } = merge;
  const verb = draft.action === "edit" && !files[0]?.current ? "Create" : VERBS[draft.action];
  const paths = files.map(({ path }) => path);
  // A moderator who settles a conflict by hand publishes one file, and so moves nothing.
  const moves = draft.moves?.filter(({ from, to }) => paths.includes(from) && paths.includes(to));
  const note = { ...draft, ...measureChange(draft, merge), paths, moves, editId: draft.id };
  return {
    writes: files.map((file) => ({
      path: file.path,
      expected: file.current?.blob ?? null,
      content: bytesOf(file),
    })),
    author: authorOf(draft.author),
    time: backend.db.clock(),
    message: formatMessage(note, `${verb} ${draft.title}`),
  };
}

/** Gives whether the CDN has dropped its old copies. */
async function updateCaches(
  backend: Backend,
  settings: Settings,
  { author, time, writes }: NewCommit,
  { revision, parent, changes }: Committed,
): Promise<boolean> {
  const { db, content } = backend;
  const notice = { revision, changes };
  const cached = writes.map(({ path, content: bytes }) => {
    const blob = changes.find((change) => change.path === path)?.blob;
    return blob && bytes && !isUploadPath(path) ? cacheBlob(db, blob, bytes) : Promise.resolve();
  });
  // git keeps whole seconds.
  const last = { revision, author: author.name, time: time - (time % 1000) };
  const advance = async (): Promise<void> => {
    // After a fault too the catalog is compared with git, which is safe to repeat.
    if (await advanceIndex(db, parent ?? EMPTY_HEAD, notice, last).catch(() => false)) return;
    await syncCatalog(db, content);
    backend.later(refreshPending(backend));
  };
  backend.later(Promise.all(cached));
  return refreshCaches(backend, settings, notice, advance());
}

function countEdit({ db }: Backend, draft: Draft, { files }: Merge): Promise<unknown> {
  return Promise.all([
    addCounts(db, { "edit:published": 1 }),
    draft.anonymous || draft.action !== "edit" ? null : countPublishedEdit(db, draft.author),
    files[0]?.current ? rememberBase(db, files[0].current) : null,
  ]);
}

async function carryProtections(
  { db }: Backend,
  { site }: Settings,
  { message }: NewCommit,
): Promise<void> {
  for (const move of movesIn(message)) {
    const [from, to] = [move.from, move.to].map((path) => titleOfPath(site.pagesFolder, path));
    if (from && to) await moveProtection(db, from, to);
  }
}

/** The edit is in git, so from here on no fault may turn into a refusal. */
async function afterCommit(
  caches: Promise<boolean>,
  records: Promise<unknown>[],
): Promise<boolean> {
  const [fresh, ...recorded] = await Promise.allSettled([caches, ...records]);
  if (fresh.status === "rejected") logFault("updating caches", fresh.reason);
  for (const result of recorded)
    if (result.status === "rejected") logFault("recording an edit", result.reason);
  return fresh.status === "fulfilled" && fresh.value;
}

async function commitOrRefuse(
  backend: Backend,
  commit: NewCommit,
): Promise<CommitResult | Refusal> {
  try {
    return await backend.content.commit(commit);
  } catch (error) {
    if (!(error instanceof CommitDeclined)) throw error;
    logFault("committing", error);
    return DECLINED;
  }
}

function expectationOf({ files }: Merge): string {
  return files.map(({ current }) => `${current?.blob} ${current?.last?.revision}`).join();
}

async function commitUntilSettled(
  backend: Backend,
  settings: Settings,
  draft: Draft,
  first: Merge,
  checkLinks?: LinkCheck,
): Promise<Saved | Refusal> {
  let merge = first;
  const tried: string[] = [];
  while (tried.length < ATTEMPTS) {
    const earlier = merge.mayBeInGit && (await earlierCommit(backend, draft));
    if (earlier) return earlier;
    const commit = commitOf(backend, settings, draft, merge);
    const result = await commitOrRefuse(backend, commit);
    if (result.status === "refused") return result;
    if (result.status === "committed") {
      const caches = updateCaches(backend, settings, commit, result);
      const fresh = await afterCommit(caches, [
        countEdit(backend, draft, merge),
        carryProtections(backend, settings, commit),
      ]);
      return { status: "saved", revision: result.revision, fresh };
    }

    tried.push(expectationOf(merge));
    const again = await mergeAtHead(backend, draft);
    if (again.status !== "merged") return again;
    // Two commits failed although no page changed, so a folder or symbolic link must have this path.
    if (tried.filter((expected) => expected === expectationOf(again)).length > 1) {
      return refuse(
        "invalid-title",
        "A folder, link or other file in the repository is in the way of this title. Choose another.",
      );
    }
    const links = await checkLinks?.(again);
    if (isRefusal(links)) return links;
    merge = again;
  }
  throw new StoreUnavailable("Other edits to the same file kept getting in first.");
}

const commitAsOnlySpelling: typeof commitUntilSettled = async (
  backend,
  settings,
  draft,
  merge,
  check,
) => {
  const commit = (): Promise<Saved | Refusal> =>
    commitUntilSettled(backend, settings, draft, merge, check);
  const made = merge.files.filter(({ current }) => !current).map(({ path }) => path);
  if (made.length === 0) return commit();
  const guard = await addressGuardFor(backend, settings, draft);
  return withClaimedPaths(backend, made, guard?.claimOf, async () => {
    const twin = await refuseTwin(backend, draft, await backend.catalog.find(made));
    return twin ?? (await guard?.refuseTaken(merge)) ?? commit();
  });
};

/** Commits a merged draft, merging and checking it again each time someone else gets in first. */
export const publish: typeof commitUntilSettled = (backend, settings, draft, ...rest) =>
  // Saves of one page take turns within a process. In a race all but one would lose each round.
  inTurn(backend.db.key(draft.title), () =>
    commitAsOnlySpelling(backend, settings, draft, ...rest),
  );
