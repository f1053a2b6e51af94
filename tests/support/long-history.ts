import { execFileSync } from "node:child_process";

/** Adds `commits` commits to `main` in `dir`. The nth, by "Editor n", rewrites `pathOf(n)`. */
export function addHistory(dir: string, commits: number, pathOf: (n: number) => string) {
  const stream = Array.from({ length: commits }, (_, n) =>
    [
      "commit refs/heads/main",
      `committer Editor ${n} <editor@example.org> ${1_800_000_000 + n} +0000`,
      "data 4\nEdit",
      ...(n === 0 ? ["from refs/heads/main^0"] : []),
      `M 100644 inline ${pathOf(n)}`,
      `data <<END\nText ${n}.\nEND\n`,
    ].join("\n"),
  );
  const options = { cwd: dir, env: { PATH: process.env.PATH }, input: stream.join("") };
  execFileSync("git", ["fast-import", "--quiet"], options);
}
