/** Tells whether an edit is still in its page, without keeping any of its text. */
import { crc32 } from "node:zlib";
import { z } from "zod";
import { redirectTarget } from "../../wiki/redirect.ts";

/** The hashes of a few lines that the edit added or, if it added none, of a few that it removed. */
export const traceSchema = z.object({ adds: z.boolean(), lines: z.array(z.number()) });
export type Trace = z.infer<typeof traceSchema>;

/** The hashes of a page's lines, and of its title. A redirect is a page that has left its title. */
export type PageLines = { lines: Set<number>; isRedirect: boolean } | null;

const SAMPLED_LINES = 6;

function titleLine(title: string): number {
  return crc32(`\n${title}`);
}

export function pageLines(title: string, text: string | null): PageLines {
  if (text === null) return null;
  const lines = text.split("\n").flatMap((line) => (line.trim() ? [crc32(line.trim())] : []));
  const isRedirect = redirectTarget(text) !== null;
  return { lines: new Set(isRedirect ? lines : [...lines, titleLine(title)]), isRedirect };
}

export function traceOfEdit(before: string | null, after: string | null): Trace {
  const [older, newer] = [before, after].map(
    (text) => new Set([...(pageLines("", text)?.lines ?? []), titleLine("")]),
  ) as [Set<number>, Set<number>];
  const added = newer.difference(older);
  const changed = added.size > 0 ? added : older.difference(newer);
  // The lowest hashes are a fair sample of the whole edit.
  return {
    adds: added.size > 0,
    lines: [...changed].sort((a, b) => a - b).slice(0, SAMPLED_LINES),
  };
}

export function traceOfMove(newTitle: string): Trace {
  return { adds: true, lines: [titleLine(newTitle)] };
}

/** An edit stands while half of its lines or more are as it left them. */
export function standsIn(page: PageLines, { adds, lines }: Trace): boolean {
  if (!page || (page.isRedirect && !adds)) return false;
  return 2 * lines.filter((line) => page.lines.has(line) === adds).length >= lines.length;
}
