import { promisify } from "node:util";
import { deflateRaw, deflateRawSync, inflateRawSync } from "node:zlib";

const deflate = promisify(deflateRaw);

/** Compressed base64: even a page of the largest size then fits one Upstash request. */
export async function pack(text: string): Promise<string> {
  return (await deflate(text)).toString("base64");
}

/** For short text, where waiting for a thread would take longer than the work. */
export function packAtOnce(text: string): string {
  return deflateRawSync(text).toString("base64");
}

export function unpack(packed: string): string {
  return inflateRawSync(Buffer.from(packed, "base64")).toString();
}
