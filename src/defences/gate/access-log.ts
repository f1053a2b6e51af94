import type { RecordedRequest } from "./recorded-request.ts";

const QUOTED = String.raw`"((?:[^"\\]|\\.)*)"`;
/** Apache's and nginx's combined format, perhaps after a virtual host and before further fields. */
const COMBINED = new RegExp(
  String.raw`^(?:(\S+) )??(\S+) \S+ \S+ \[[^\]]+\] ${QUOTED} \d{3} \S+ ${QUOTED} ${QUOTED}`,
);
const REQUEST_LINE = /^([A-Za-z]+) (.+?)(?: HTTP\/[\d.]+)?$/;

/** A log does not hold these, which is not the same as the client leaving them out. */
const UNLOGGED = { accept: "*/*", "accept-encoding": "gzip", "sec-fetch-mode": "navigate" };

function unescaped(field: string, byte: (hex: string) => string): string {
  return field.replace(/\\(?:x([\da-f]{2})|(.))/gi, (_, hex?: string, character?: string) =>
    hex === undefined ? (character ?? "") : byte(hex),
  );
}

function header(name: string, field = "-"): Record<string, string> {
  if (field === "-") return {};
  return { [name]: unescaped(field, (hex) => String.fromCharCode(parseInt(hex, 16))) };
}

/** Null when the line is not in the combined format. Real logs also hold port scans and time-outs. */
export function parseAccessLine(line: string): RecordedRequest | "not-http" | null {
  const [, , address, request, referer, userAgent] = COMBINED.exec(line) ?? [];
  if (request === undefined) return null;
  const [, method, path] = REQUEST_LINE.exec(unescaped(request, (hex) => `%${hex}`)) ?? [];
  if (method === undefined || path === undefined) return "not-http";
  const headers = {
    ...UNLOGGED,
    ...header("referer", referer),
    ...header("user-agent", userAgent),
  };
  return { method, path, headers, address };
}
