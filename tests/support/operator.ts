import { execFile } from "node:child_process";
import { join } from "node:path";
import { sessionIn } from "./accounts.ts";
import { QUICK_START } from "./quick-start.ts";
import type { Wiki } from "./wiki.ts";

const MAIN = join(import.meta.dirname, "../../src/cli/main.ts");

/** Runs a `hedgerow` command in `cwd` with only the variables given. */
export function hedgerow(cwd: string, args: string[], variables = {}) {
  const options = { cwd, env: { PATH: process.env.PATH, ...QUICK_START, ...variables } };
  return new Promise((resolve) => {
    execFile(process.execPath, [MAIN, ...args], options, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
  });
}

export const LIVED_IN = {
  pages: { Home: "A hedge is a line of shrubs.\n", Rules: "Be kind.\n" },
  files: { "lists/spam-blacklist.txt": "spam\\.example\n" },
  settings: { review: { holdAnonymous: true }, links: { sources: [] } },
};
export const BLOCKED_ADDRESS = "198.51.100.7";

/** Gives a wiki that was started with `LIVED_IN` some of everything that is not in git. */
export async function liveIn(wiki: Wiki) {
  const call = async (method, path, json, more = { admin: true }) =>
    (await wiki.fetch(path, { method, json, ...more })).json();
  const propose = (title, text, ip) =>
    call("PUT", `/api/pages/${title}`, { text, baseRevision: null }, { ip });

  await sessionIn(wiki, "moderator", "Hazel");
  await call("POST", "/api/admin/people", { name: "Tidy Bot", groups: ["bot"] });
  const { token } = await call("POST", "/api/admin/people/Tidy Bot/tokens", { label: "nightly" });
  await call("PUT", "/api/admin/protections", { title: "Rules", group: "admin" });
  const held = await propose("Hawthorn", "Hawthorn flowers in May. 山楂\n", "192.0.2.10");
  const rejected = await propose("Nonsense", "Some nonsense.\n", "192.0.2.11");
  await call("POST", "/api/admin/reject", { id: rejected.id, reason: "Off topic" });
  await propose("Spam", "See https://spam.example/\n", "192.0.2.12");
  const { name } = await call("GET", "/api/me", undefined, { ip: BLOCKED_ADDRESS });
  await call("POST", "/api/admin/blocks", { target: name, reason: "Vandalism" });
  await wiki.idle();
  return { token, held: held.id };
}
