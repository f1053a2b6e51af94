import type { CommitInfo } from "../content-store.ts";

export interface CommitObject {
  info: CommitInfo;
  tree: string;
  isMerge: boolean;
}

export function parseCommit(revision: string, bytes: Buffer): CommitObject {
  const text = bytes.toString();
  const end = text.includes("\n\n") ? text.indexOf("\n\n") : text.length;
  const headers = text.slice(0, end).split("\n");
  const values = (name: string): string[] =>
    headers
      .filter((line) => line.startsWith(`${name} `))
      .map((line) => line.slice(name.length + 1));
  const [, name = "", email = "", seconds = "0"] =
    /^([^<]*)<([^>]*)> (\d+)/.exec(values("author")[0] ?? "") ?? [];
  const parents = values("parent");
  return {
    tree: values("tree")[0] ?? "",
    isMerge: parents.length > 1,
    info: {
      revision,
      parent: parents[0] ?? null,
      author: { name: name.trim(), email },
      time: Number(seconds) * 1000,
      message: text.slice(end + 2).trimEnd(),
    },
  };
}
