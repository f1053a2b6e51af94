/** A wiki's services with the round-trip times of the real ones, and function instances that use them. */
import { fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { nthAddress } from "../../support/clients.ts";
import { startDeployment } from "../../support/deployment.ts";
import { isWrite } from "../../support/github.ts";
import { pagesOf, titleOf, withAddition } from "../save/pages.ts";

export const DELAYS = { redis: 5, purge: 5, githubRead: 300, githubWrite: 1000 };

export async function startServices(functions: string, pages: number) {
  const texts = Object.entries(pagesOf(pages)).map(([title, text]) => [`pages/${title}.md`, text]);
  const services = await startDeployment({
    files: { ...Object.fromEntries(texts), "lists/spam-blacklist.txt": "spam\\.example\n" },
  });
  const env = { ...services.variables, HEDGEROW_PURGE_URL: services.purges.url };

  function start(name: string) {
    const entry = pathToFileURL(join(functions, name, `${name}.mjs`)).href;
    const child = fork(join(import.meta.dirname, "instance.mjs"), [entry], {
      env,
      execArgv: process.env.HEDGEROW_BENCH_FLAGS?.split(" ") ?? [],
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
    const ended = once(child, "exit");
    async function ask(message) {
      child.send(message);
      const [reply] = await Promise.race([once(child, "message"), ended.then(() => [])]);
      if (!reply) throw new Error(`The function ${name} ended.`);
      return reply;
    }
    return {
      async call(path: string, init = {}) {
        const reply = await ask({ path, ...init });
        if (reply.status >= 400) throw new Error(`${path}: ${reply.status} ${reply.text}`);
        return reply;
      },
      /** Waits for the work that it does after its replies. */
      idle: () => ask("idle"),
      async [Symbol.asyncDispose]() {
        child.disconnect();
        await ended;
      },
    };
  }

  const reader = start("api");
  return {
    ...services,
    start,
    /** An anonymous edit, as the arguments of `call`: through the API, or from the form. */
    async editOf(page: number, by: "api" | "ssr") {
      const [title, ip] = [titleOf(page), nthAddress(page)];
      const read = JSON.parse((await reader.call(`/api/pages/${title}`)).text);
      await reader.idle();
      const fields = { text: withAddition(read.text, page), baseRevision: read.revision };
      if (by === "api")
        return [`/api/pages/${title}`, { method: "PUT", ip, body: JSON.stringify(fields) }];
      const headers = { "content-type": "application/x-www-form-urlencoded" };
      const body = String(new URLSearchParams(fields));
      return [`/edit/${title}`, { method: "POST", ip, headers, body }];
    },
    slowDown() {
      services.redis.inject(() => sleep(DELAYS.redis));
      services.purges.inject(() => sleep(DELAYS.purge));
      services.github.inject((sent) =>
        sleep(isWrite(sent) ? DELAYS.githubWrite : DELAYS.githubRead),
      );
    },
    async [Symbol.asyncDispose]() {
      await reader[Symbol.asyncDispose]();
      await services.close();
    },
  };
}
