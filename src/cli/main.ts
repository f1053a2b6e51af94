import { UsageError } from "./usage-error.ts";

interface Command {
  usage: string;
  /** Loaded on demand, so that a filter does not pay for the server's start-up. */
  load(): Promise<{ run(args: string[]): Promise<number> }>;
}

const COMMANDS: Record<string, Command> = {
  "score-requests": {
    usage: "[--preset blockai] [--settings FILE] [--host NAME] < REQUESTS",
    load: () => import("./score-requests.ts"),
  },
  init: { usage: "DIR [--source TARBALL|GIT_URL]", load: () => import("./init.ts") },
  serve: {
    usage: "[--port N] [--data DIR] [--online] [--realistic]",
    load: () => import("./serve.ts"),
  },
  import: {
    usage:
      "FOLDER [--data DIR] [--wikilinks github|obsidian] [--encoding NAME] [--overwrite] [--keep-urls], or --mediawiki API_URL|DUMP [--history]",
    load: () => import("./import.ts"),
  },
  export: { usage: "FOLDER [--data DIR]", load: () => import("./export.ts") },
  "check-links": {
    usage: "--blacklist FILE [--blacklist FILE…] [--whitelist FILE] [--matching mediawiki] < urls",
    load: () => import("./check-links.ts"),
  },
  "score-edits": { usage: "[--learn] < edits.jsonl", load: () => import("./score-edits.ts") },
  backup: { usage: "FILE [--data DIR]", load: () => import("./backup.ts") },
  restore: { usage: "FILE [--data DIR]", load: () => import("./restore.ts") },
  doctor: { usage: "[URL | --data DIR]", load: () => import("./doctor.ts") },
};

function isUsageError(error: unknown): error is Error {
  if (error instanceof UsageError) return true;
  return (
    error instanceof Error && "code" in error && String(error.code).startsWith("ERR_PARSE_ARGS")
  );
}

async function main([name = "", ...args]: string[]): Promise<number> {
  if (["--help", "-h", "help"].includes(name)) {
    for (const [key, { usage }] of Object.entries(COMMANDS))
      console.log(`hedgerow ${key} ${usage}`);
    return 0;
  }
  const command = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if (!command) {
    const problem = name ? `unknown command "${name}"` : "no command given";
    throw new UsageError(`${problem}; use one of ${Object.keys(COMMANDS).join(", ")}`);
  }
  if (args.includes("--help")) {
    console.log(`hedgerow ${name} ${command.usage}`);
    return 0;
  }
  return (await command.load()).run(args);
}

// A closed pipe, as in `| head`, is the reader's choice and no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit();
});

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  if (!isUsageError(error)) throw error;
  console.error(`hedgerow: ${error.message.split("\n")[0]}`);
  process.exitCode = 2;
}
