export interface FileEntry {
  path: string;
  /** The git blob id. */
  blob: string;
}

/** `blob` is null for a removed file and `before` is null for a new one. */
export interface FileChange {
  path: string;
  before: string | null;
  blob: string | null;
}

export interface Author {
  name: string;
  email: string;
}

export interface CommitInfo {
  revision: string;
  parent: string | null;
  author: Author;
  /** Milliseconds since the epoch. */
  time: number;
  message: string;
}

export interface FileWrite {
  path: string;
  /** The blob that must be there now; null if the file must not exist. */
  expected: string | null;
  /** Null removes the file. */
  content: Uint8Array | null;
}

export interface NewCommit {
  writes: FileWrite[];
  author: Author;
  time: number;
  message: string;
}

export type CommitResult =
  | { status: "committed"; revision: string; parent: string | null; changes: FileChange[] }
  | { status: "stale" };

export interface HistoryQuery {
  /** A file or a folder. */
  path?: string;
  authorEmail?: string;
  /** Walk back from this commit, itself included. The head by default. */
  from?: string;
  /** A recent head. Without `from`, a store whose reads can be late starts there. */
  known?: string | null;
  /** 100 at most. */
  limit: number;
}

/** The store cannot answer now. After a write, the commit may or may not have been made. */
export class StoreUnavailable extends Error {
  /** Seconds, when the service named a wait. */
  retryAfter: number | undefined;

  constructor(message: string, retryAfter?: number) {
    super(message);
    this.name = "StoreUnavailable";
    this.retryAfter = retryAfter;
  }
}

/** The store is up and will never take this request, as when its address is too long. */
export class RequestRefused extends StoreUnavailable {}

/** The repository is up and will not take this commit, so waiting cannot help. Nothing was written. */
export class CommitDeclined extends Error {}

export interface PullRequest {
  number: number;
  url: string;
  state: "open" | "merged" | "closed";
  /** The commit that merged it. */
  revision: string | null;
}

/** Pull requests into the store's branch. */
export interface PullRequests {
  /** Puts the commit on a branch of its own and proposes it. Stale as for `commit`. */
  open(
    branch: string,
    commit: NewCommit,
    words: { title: string; body: string },
  ): Promise<PullRequest | "stale">;
  get(number: number): Promise<PullRequest | null>;
  ofBranch(branch: string): Promise<PullRequest | null>;
  /** 100 at most. */
  newestOpen(): Promise<PullRequest[]>;
  removeBranch(branch: string): Promise<void>;
}

/** One branch of a git repository. Only regular files count. An unknown id gives null, not a fault. */
export interface ContentStore {
  /**
   * Null while the repository is empty. `known` is a commit that has been the head: a store whose
   * reads can be late takes care not to answer with an older one.
   */
  head(known?: string | null): Promise<string | null>;
  list(revision: string): Promise<FileEntry[] | null>;
  /** What differs between two trees, related or not. */
  changes(from: string, to: string): Promise<FileChange[] | null>;
  /** At the head unless a revision is given. */
  read(path: string, revision?: string): Promise<(FileEntry & { bytes: Uint8Array }) | null>;
  readBlob(blob: string): Promise<Uint8Array | null>;
  /** Streams the wanted files of a whole tree in few requests. */
  readAll(
    revision: string,
    wanted: (path: string) => boolean,
  ): AsyncIterable<FileEntry & { bytes: Uint8Array }>;
  /** Newest first. */
  history(query: HistoryQuery): Promise<CommitInfo[]>;
  show(revision: string): Promise<(CommitInfo & { changes: FileChange[] }) | null>;
  /** All writes or none. Stale if any file is not as expected; commits to other files are no obstacle. */
  commit(commit: NewCommit): Promise<CommitResult>;
  /** Tries a write that changes nothing, to tell one commit's failure from an outage. */
  takesWrites(): Promise<boolean>;
  /** Null unless the repository is on GitHub. */
  pullRequests(): Promise<PullRequests | null>;
}
