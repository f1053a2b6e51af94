import { blobId } from "../../storage/blob-id.ts";
import { authorOf, formatMessage, parseMessage } from "../../storage/commit-message.ts";
import type { ContentStore, FileEntry, FileWrite } from "../../storage/content-store.ts";
import { withoutMetadata } from "../pictures/metadata.ts";
import { uploadNameOf } from "../upload-name.ts";
import type { Remark } from "./source.ts";
import { foldPath } from "../../core/paths.ts";

const ATTEMPTS = 5;
/** What these made can be replaced without losing anyone's edit. */
const REPLACEABLE = ["set-up", "import"];

export interface Incoming {
  /** What it was called where it came from. */
  name: string;
  /** In the content repository. */
  path: string;
  bytes: Uint8Array;
}

interface CommitOptions {
  overwrite: boolean;
  time: number;
  /** Paths that other commits of the same import write. */
  alsoArriving?: string[];
}

export interface Committed {
  /** Null when there was nothing to change. */
  revision: string | null;
  added: number;
  replaced: number;
  unchanged: number;
  remarks: Remark[];
}

export async function isReplaceable(
  content: ContentStore,
  from: string,
  path: string,
): Promise<boolean> {
  const [commit] = await content.history({ path, from, limit: 1 });
  return REPLACEABLE.includes(parseMessage(commit?.message ?? "").action ?? "push");
}

async function plan(
  content: ContentStore,
  arrivals: Incoming[],
  { overwrite, alsoArriving = [] }: CommitOptions,
): Promise<Omit<Committed, "revision"> & { writes: FileWrite[] }> {
  const head = (await content.head()) ?? "";
  const stored = Map.groupBy((await content.list(head)) ?? [], ({ path }) => foldPath(path));
  const arriving = new Set([...alsoArriving, ...arrivals.map(({ path }) => path)]);
  const result = {
    added: 0,
    replaced: 0,
    unchanged: 0,
    remarks: [] as Remark[],
    writes: [] as FileWrite[],
  };
  for (const { name, path, bytes: original } of arrivals) {
    const bytes = uploadNameOf(path) === null ? original : withoutMetadata(original);
    if (!bytes) {
      result.remarks.push({ kind: "skipped", path: name, message: "the picture is damaged" });
      continue;
    }
    const alike = stored.get(foldPath(path)) ?? [];
    // `home.md` takes the place of `Home.md`, since links would not tell the two apart.
    const old: FileEntry | undefined =
      alike.find((file) => file.path === path) ?? alike.find((file) => !arriving.has(file.path));
    if (old?.path === path && old.blob === blobId(bytes)) {
      result.unchanged++;
    } else if (old && !overwrite && !(await isReplaceable(content, head, old.path))) {
      const message = `${old.path} was edited in the wiki; --overwrite replaces it`;
      result.remarks.push({ kind: "kept", path: name, message });
    } else {
      result[old ? "replaced" : "added"]++;
      result.writes.push({ path, expected: old?.path === path ? old.blob : null, content: bytes });
      if (old && old.path !== path) {
        result.writes.push({ path: old.path, expected: old.blob, content: null });
        arriving.add(old.path);
      }
    }
  }
  return result;
}

/** One commit or none. Null if the repository would not take it. */
export async function commitImport(
  content: ContentStore,
  arrivals: Incoming[],
  options: CommitOptions,
): Promise<Committed | null> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const { writes, ...counts } = await plan(content, arrivals, options);
    if (writes.length === 0) return { revision: null, ...counts };
    const note = {
      action: "import",
      summary: "",
      paths: writes.map(({ path }) => path),
      editId: null,
    };
    const total = counts.added + counts.replaced;
    const message = formatMessage(note, `Import ${total} ${total === 1 ? "file" : "files"}`);
    const { time } = options;
    const result = await content.commit({ writes, author: authorOf("Hedgerow"), time, message });
    // Stale: someone saved one of these pages just now, so what to keep is decided again.
    if (result.status === "committed") return { revision: result.revision, ...counts };
  }
  return null;
}
