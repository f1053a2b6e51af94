import { stringify } from "csv-stringify/sync";
import { requireRight } from "../accounts/rights.ts";
import type { Right } from "../core/editor.ts";
import type { Refusal } from "../core/refusal.ts";
import type { Visit } from "../accounts/visit.ts";
import { FIELD_CHARACTERS, readLog, type LogEntry, type LogName } from "../storage/logs.ts";

export const LOG_TITLES: Record<LogName, string> = {
  links: "Link hits",
  gate: "Gate refusals",
  throttle: "Throttles",
  vandal: "Vandal actions",
  admin: "Admin actions",
};

export interface LogFilter {
  /** Text in any field, in any case. */
  q?: string | undefined;
  action?: string | undefined;
  /** UTC dates, as 2030-01-31; both count. */
  since?: string | undefined;
  until?: string | undefined;
}

export function rightToRead(log: LogName): Right {
  return log === "links" ? "spamblacklistlog" : "logs";
}

function matches(entry: LogEntry, { q = "", action, since, until }: LogFilter): boolean {
  const day = new Date(entry.time).toISOString().slice(0, 10);
  if ((action && entry.action !== action) || (since && day < since) || (until && day > until))
    return false;
  const texts = [
    entry.action,
    entry.editor,
    entry.address,
    entry.page,
    ...Object.values(entry.details ?? {}),
  ];
  return texts.some((text) =>
    String(text ?? "")
      .toLowerCase()
      .includes(q.trim().toLowerCase()),
  );
}

/** Newest first, with every action that the log holds. */
export async function viewLog(
  { backend, editor }: Visit,
  log: LogName,
  filter: LogFilter,
): Promise<{ entries: LogEntry[]; actions: string[] } | Refusal> {
  const denied = requireRight(editor, rightToRead(log));
  if (denied) return denied;
  const all = await readLog(backend.db, log);
  // Addresses go before the filter runs, or searching would give them away.
  const visible = editor.rights.includes("addresses")
    ? all
    : all.map(({ address: _hidden, ...entry }) => entry);
  const actions = [...new Set(all.map(({ action }) => action))].sort();
  return { entries: visible.filter((entry) => matches(entry, filter)), actions };
}

/** What to whitelist for an entry of the link log; null if it names no link, as an email's does not. */
export function linkToWhitelist({ details }: LogEntry): string | null {
  const url = details?.url;
  if (typeof url !== "string") return null;
  if (url.length < FIELD_CHARACTERS) return url;
  // The log cut this link short, and a rule matches only up to the end of a word. It must keep some path.
  return /^(.*?\/\/[^/?#]+[/?#].*[^/])[^\w-][\w-]*$/s.exec(url)?.[1] ?? null;
}

/** Cells that a spreadsheet would run as formulas get a leading apostrophe. */
export function logAsCsv(entries: LogEntry[]): string {
  const details = [...new Set(entries.flatMap((entry) => Object.keys(entry.details ?? {})))];
  // Some spreadsheets trim a cell before they look for a formula.
  const cell = (value: string | number | boolean = ""): string | number =>
    typeof value === "number" ? value : String(value).trimStart();
  const rows = entries.map(({ time, action, editor, address, page, details: values }) =>
    [
      new Date(time).toISOString(),
      action,
      editor,
      address,
      page,
      ...details.map((name) => values?.[name]),
    ].map(cell),
  );
  const header = ["time", "action", "editor", "address", "page", ...details];
  // Quoted throughout, because a spreadsheet set to split at semicolons would start a new cell there.
  return stringify([header, ...rows], {
    bom: true,
    escape_formulas: true,
    quoted_string: true,
    record_delimiter: "windows",
  });
}
