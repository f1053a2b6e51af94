import { EMPTY_TREE, isObjectId } from "../blob-id.ts";
import { StoreUnavailable, type FileChange } from "../content-store.ts";
import { RecentValues } from "../recent-values.ts";
import { FOLDER_MODE, isFileMode, type PathEntry } from "../repository-path.ts";
import { parseCommit, type CommitObject } from "./commit-object.ts";
import { endingIn, openPipe, type GitPipe } from "./pipe.ts";
import { Tree } from "./tree.ts";

type ObjectType = "blob" | "tree" | "commit";

// `git diff-tree` repeats any input line that is not an id, so this line marks the end of a reply.
// No path contains two slashes in a row, so a file name cannot be mistaken for it.
const END_OF_DIFF = "//end\n";

/** A reply of `git cat-file --batch` is `<id> <type> <size>\n<bytes>\n` or `<name> missing\n`. */
function parseHeader(reply: Buffer): { id: string; type: string; start: number; end: number } {
  const start = reply.indexOf("\n") + 1;
  const [id = "", type = "", size] = reply.toString("latin1", 0, start - 1).split(" ");
  return { id, type, start, end: size === undefined ? start : start + Number(size) + 1 };
}

function parseDiff(reply: string): FileChange[] {
  const records = reply.matchAll(/:(\d+) (\d+) (\w+) (\w+) \w\0([^\0]+)\0/g);
  return Array.from(records, ([, oldMode = "", mode = "", before = "", blob = "", path = ""]) => ({
    path,
    before: isFileMode(oldMode) ? before : null,
    blob: isFileMode(mode) ? blob : null,
  })).filter(({ before, blob }) => before !== blob);
}

/** Reads a repository's objects through two long-lived git processes. */
export class Objects {
  readonly #trees = new RecentValues<Tree>(16);
  readonly #commits = new RecentValues<CommitObject | null>(1000);
  readonly #catFile: GitPipe;
  readonly #diffTree: GitPipe;

  constructor(dir: string) {
    this.#catFile = openPipe(dir, ["cat-file", "--batch"], (received) =>
      received.includes("\n") ? parseHeader(received).end : null,
    );
    const diffTree = ["diff-tree", "--stdin", "-r", "-z", "--no-renames", "--no-abbrev"];
    this.#diffTree = openPipe(dir, diffTree, endingIn(END_OF_DIFF));
  }

  async head(): Promise<string | null> {
    const { id, type } = parseHeader(await this.#catFile("HEAD\n"));
    return type === "commit" ? id : null;
  }

  async read(wanted: ObjectType, id: string): Promise<Buffer | null> {
    if (!isObjectId(id)) return null;
    const reply = await this.#catFile(`${id}\n`);
    const { type, start, end } = parseHeader(reply);
    return type === wanted ? reply.subarray(start, end - 1) : null;
  }

  /** Reads an object that a tree or commit refers to. If it is missing, the repository is damaged. */
  async require(type: ObjectType, id: string): Promise<Buffer> {
    const bytes = await this.read(type, id);
    if (!bytes) throw new StoreUnavailable(`The repository lacks the ${type} ${id}.`);
    return bytes;
  }

  async commit(revision: string | null): Promise<CommitObject | null> {
    if (revision === null) return null;
    return this.#commits.get(revision, async () => {
      const bytes = await this.read("commit", revision);
      return bytes && parseCommit(revision, bytes);
    });
  }

  #tree(id: string): Promise<Tree> {
    return this.#trees.get(id, async () => new Tree(await this.require("tree", id)));
  }

  async entry(root: string, path: string): Promise<PathEntry | null> {
    let entry: PathEntry | null = { mode: FOLDER_MODE, id: root };
    for (const name of path.split("/")) {
      if (entry?.mode !== FOLDER_MODE) return null;
      const folder: Tree = await this.#tree(entry.id);
      entry = folder.find(name);
    }
    return entry;
  }

  async diff(fromTree: string, toTree: string): Promise<FileChange[]> {
    return parseDiff(String(await this.#diffTree(`${fromTree} ${toTree}\n${END_OF_DIFF}`)));
  }

  /** What a commit changed since its first parent. */
  async changesIn(commit: CommitObject): Promise<FileChange[]> {
    const parent = await this.commit(commit.info.parent);
    return this.diff(parent?.tree ?? EMPTY_TREE, commit.tree);
  }
}
