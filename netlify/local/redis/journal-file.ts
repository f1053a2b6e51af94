import {
  appendFileSync,
  closeSync,
  existsSync,
  fdatasync,
  fdatasyncSync,
  ftruncateSync,
  openSync,
  readFileSync,
  renameSync,
} from "node:fs";
import { crc32 } from "node:zlib";
import { logFault } from "../../../src/core/log-line.ts";
import { UsageError } from "../../../src/cli/usage-error.ts";

const SIGNATURE = Buffer.from("hedgerow redis journal 1\n");
/** Each frame starts with its length and its checksum. */
const HEADER_BYTES = 8;
const SYNC_DELAY_MS = 1000;

function frame(payload: Buffer): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeUInt32BE(payload.length, 0);
  header.writeUInt32BE(crc32(payload), 4);
  return Buffer.concat([header, payload]);
}

function unreadable(path: string, problem: string): UsageError {
  return new UsageError(
    `${path} ${problem}; move it away to start without its accounts, blocks and held edits, then restore a backup`,
  );
}

/** The whole frames of a journal. A torn last one was never acknowledged, and is left out. */
export function* readFrames(path: string): Generator<Buffer> {
  if (!existsSync(path)) return;
  const bytes = readFileSync(path);
  if (!bytes.subarray(0, SIGNATURE.length).equals(SIGNATURE)) {
    throw unreadable(path, "is not a journal that this version can read");
  }
  for (let offset = SIGNATURE.length; offset + HEADER_BYTES <= bytes.length;) {
    const start = offset + HEADER_BYTES;
    const end = start + bytes.readUInt32BE(offset);
    // A power cut can leave zeros where the last frames were.
    if (end > bytes.length || end === start) return;
    const payload = bytes.subarray(start, end);
    if (crc32(payload) !== bytes.readUInt32BE(offset + 4)) {
      if (end === bytes.length) return;
      throw unreadable(path, `is damaged at byte ${offset}`);
    }
    yield payload;
    offset = end;
  }
}

export interface JournalFile {
  size(): number;
  /** On return the frame survives `kill -9`; within a second it survives a power cut too. */
  append(payload: Buffer): void;
  close(): void;
}

/** Replaces the journal with these frames in one step, and opens it for more. */
export function rewriteJournal(path: string, payloads: Iterable<Buffer>): JournalFile {
  const draft = `${path}.draft`;
  const file = openSync(draft, "a", 0o600);
  let size = 0;
  let syncTimer: NodeJS.Timeout | undefined;

  function write(bytes: Buffer): void {
    try {
      appendFileSync(file, bytes);
    } catch (error) {
      // Half a frame, as on a full disk, would hide every later one.
      ftruncateSync(file, size);
      throw error;
    }
    size += bytes.length;
  }

  function sync(): void {
    syncTimer = undefined;
    fdatasync(file, (error) => {
      if (error && error.code !== "EBADF") logFault("journal sync", error);
    });
  }

  ftruncateSync(file);
  write(SIGNATURE);
  for (const payload of payloads) write(frame(payload));
  fdatasyncSync(file);
  renameSync(draft, path);

  return {
    size: () => size,
    append(payload) {
      write(frame(payload));
      syncTimer ??= setTimeout(sync, SYNC_DELAY_MS).unref();
    },
    close() {
      clearTimeout(syncTimer);
      fdatasyncSync(file);
      closeSync(file);
    },
  };
}
