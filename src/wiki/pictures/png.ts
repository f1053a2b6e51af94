import { crc32 } from "node:zlib";
import { orientationOnly } from "./exif.ts";

const METADATA = new Set(["eXIf", "exIf", "zxIf", "tEXt", "zTXt", "iTXt", "tIME", "caBX"]);

function exifChunk(exif: Buffer): Buffer[] {
  const kept = orientationOnly(exif);
  if (!kept) return [];
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from("eXIf"), kept, Buffer.alloc(4)]);
  chunk.writeUInt32BE(kept.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return [chunk];
}

export function cleanPng(file: Buffer): Buffer[] {
  const pieces: Buffer[] = [];
  let from = 0;
  for (let at = 8, end; at + 8 <= file.length; at = end) {
    end = at + 12 + file.readUInt32BE(at);
    const type = file.toString("latin1", at + 4, at + 8);
    if (!METADATA.has(type)) continue;
    pieces.push(file.subarray(from, at));
    if (type === "eXIf") pieces.push(...exifChunk(file.subarray(at + 8, end - 4)));
    from = end;
  }
  return [...pieces, file.subarray(from)];
}
