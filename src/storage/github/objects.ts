import { blobId, EMPTY_TREE, isObjectId } from "../blob-id.ts";
import { StoreUnavailable, type FileChange, type FileEntry } from "../content-store.ts";
import { RecentValues } from "../recent-values.ts";
import { FOLDER_MODE, isFileMode, type PathEntry } from "../repository-path.ts";
import { encodePath, type GitHubClient } from "./client.ts";
import { LateReads } from "./late-reads.ts";
import { blobShape, commitListShape, commitShape, refShape, repositoryShape } from "./shapes.ts";
import { treeShape, type GitHubCommit } from "./shapes.ts";

type Folder = Map<string, PathEntry>;

/** Reads a repository's objects through GitHub's git data API. */
export class Objects {
  readonly commits = new RecentValues<GitHubCommit | null>(500);
  readonly heads = new LateReads({
    read: () => this.#shownHead(),
    precedes: (head, commit) => this.#precedes(head, commit),
  });
  readonly #folders = new RecentValues<Folder>(12);
  readonly #client: GitHubClient;
  #branch: string | undefined;

  constructor(client: GitHubClient) {
    this.#client = client;
    this.#branch = client.options.branch;
  }

  async branch(): Promise<string> {
    const client = this.#client;
    this.#branch ??= (
      await client.parse(await client.repository(), repositoryShape)
    ).default_branch;
    return this.#branch;
  }

  async #shownHead(): Promise<string | null> {
    const ref = await this.#client.get(
      `/git/ref/heads/${encodePath(await this.branch())}`,
      refShape,
    );
    if (ref) return ref.object.sha;
    // The default branch may be renamed, so it is looked up afresh next time.
    this.#branch = this.#client.options.branch;
    const [latest] = (await this.#client.get("/commits?per_page=1", commitListShape)) ?? [];
    if (!latest || this.#branch === undefined) return latest?.sha ?? null;
    throw new StoreUnavailable(
      "The repository has no branch of the name in HEDGEROW_GITHUB_BRANCH.",
    );
  }

  async #precedes(head: string | null, commit: string): Promise<boolean> {
    if (head === null) return true;
    if ((await this.commit(head))?.parents.some(({ sha }) => sha === commit)) return false;
    const earlier = await this.#client.get(`/commits?sha=${commit}&per_page=30`, commitListShape);
    // A commit that GitHub cannot show yet is newer than any that it can.
    return earlier?.some(({ sha }) => sha === head) ?? true;
  }

  async commit(revision: string | null): Promise<GitHubCommit | null> {
    if (revision === null || !isObjectId(revision)) return null;
    return this.commits.get(revision, () =>
      this.#client.get(`/git/commits/${revision}`, commitShape),
    );
  }

  async blob(id: string): Promise<Uint8Array | null> {
    const found = isObjectId(id) ? await this.#client.get(`/git/blobs/${id}`, blobShape) : null;
    if (!found) return null;
    const bytes = Buffer.from(found.content, "base64");
    if (blobId(bytes) !== id) throw new StoreUnavailable(`GitHub sent other bytes for blob ${id}.`);
    return bytes;
  }

  /** For a blob that a tree names, whose absence is a fault. */
  async requireBlob(id: string): Promise<Uint8Array> {
    const bytes = await this.blob(id);
    if (!bytes) throw new StoreUnavailable(`GitHub lacks the blob ${id}.`);
    return bytes;
  }

  async entry(root: string, path: string): Promise<PathEntry | null> {
    let entry: PathEntry | undefined = { mode: FOLDER_MODE, id: root };
    for (const name of path.split("/")) {
      if (entry?.mode !== FOLDER_MODE) return null;
      const folder: Folder = await this.#folder(entry.id);
      entry = folder.get(name);
    }
    return entry ?? null;
  }

  /** One request, unless GitHub cuts the listing short: then one for each folder, as needed. */
  async files(tree: string, prefix = ""): Promise<FileEntry[]> {
    const whole = await this.#listing(`${tree}?recursive=1`);
    const files: FileEntry[][] = [];
    for (const [name, { mode, id }] of whole ?? (await this.#folder(tree))) {
      if (isFileMode(mode)) files.push([{ path: prefix + name, blob: id }]);
      if (!whole && mode === FOLDER_MODE) files.push(await this.files(id, `${prefix}${name}/`));
    }
    return files.flat();
  }

  /** Compares trees itself: GitHub's comparison stops at 300 files and needs related commits. */
  async diff(from: string | null, to: string | null, prefix = ""): Promise<FileChange[]> {
    if (from === null || to === null) {
      const tree = from ?? to;
      const files = tree === null ? [] : await this.files(tree, prefix);
      return files.map(({ path, blob }) => ({ path, before: from && blob, blob: to && blob }));
    }
    if (from === to) return [];
    const [older, newer] = await Promise.all([this.#folder(from), this.#folder(to)]);
    const changes: FileChange[][] = [];
    for (const name of new Set([...older.keys(), ...newer.keys()])) {
      const sides = [older.get(name), newer.get(name)];
      const [before = null, blob = null] = sides.map((side) =>
        side && isFileMode(side.mode) ? side.id : null,
      );
      const [was = null, is = null] = sides.map((side) =>
        side?.mode === FOLDER_MODE ? side.id : null,
      );
      if (before !== blob) changes.push([{ path: prefix + name, before, blob }]);
      if (was !== is) changes.push(await this.diff(was, is, `${prefix}${name}/`));
    }
    return changes.flat();
  }

  /** Null when truncated. */
  async #listing(query: string): Promise<Folder | null> {
    // GitHub answers 404 for the empty tree, which git never stores.
    if (query.startsWith(EMPTY_TREE)) return new Map();
    const listing = await this.#client.get(`/git/trees/${query}`, treeShape);
    if (!listing) throw new StoreUnavailable(`GitHub lacks the tree ${query}.`);
    if (listing.truncated) return null;
    return new Map(
      listing.tree.map(({ path, mode, sha }) => [path, { mode: mode.replace(/^0/, ""), id: sha }]),
    );
  }

  #folder(tree: string): Promise<Folder> {
    return this.#folders.get(tree, async () => {
      const folder = await this.#listing(tree);
      if (!folder) throw new StoreUnavailable("A folder has more files than GitHub will list.");
      return folder;
    });
  }
}
