import { createHash } from "node:crypto";
import type { Command } from "./connection.ts";

function sha1(script: string): string {
  return createHash("sha1").update(script).digest("hex");
}

/**
 * Upstash's limiter starts its scripts with a flag that only Upstash knows. Dropping that line
 * changes a script's hash, so the hashes that clients know are mapped to the ones Redis knows.
 */
export function createScriptAdapter(): (command: Command) => Command {
  const hashes = new Map<string, string>();

  function adapt(script: string): string {
    const plain = script.replace(/^#!lua[^\n]*/, "");
    if (plain !== script) hashes.set(sha1(script), sha1(plain));
    return plain;
  }

  return (command) => {
    const [name, first, ...rest] = command;
    if (first === undefined) return command;
    if (/^eval(_ro)?$/i.test(name)) return [name, adapt(first), ...rest];
    if (/^evalsha(_ro)?$/i.test(name)) return [name, hashes.get(first) ?? first, ...rest];
    if (/^script load$/i.test(`${name} ${first}`)) return [name, first, ...rest.map(adapt)];
    return command;
  };
}
