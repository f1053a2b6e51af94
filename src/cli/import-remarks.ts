import type { Remark } from "../wiki/import/source.ts";

const HEADINGS: [Remark["kind"], string][] = [
  ["unresolved", "Unresolved links"],
  ["skipped", "Not imported"],
  ["kept", "Kept as they are in the wiki"],
  ["note", "Notes"],
];

export function section(heading: string, items: string[]): string[] {
  if (items.length === 0) return [];
  return ["", `${heading} (${items.length}):`, ...items.map((item) => `  ${item}`)];
}

export function remarkLines(remarks: Remark[]): string[] {
  return HEADINGS.flatMap(([kind, heading]) => {
    const listed = remarks.filter((one) => one.kind === kind);
    return section(heading, [...new Set(listed.map((one) => `${one.path}: ${one.message}`))]);
  });
}

/** A name in what is imported must not be able to give orders to the terminal. */
export function printable(line: string): string {
  return line.replace(/\p{Cc}/gu, "\ufffd");
}
