import { SECOND } from "../../core/clock.ts";
import { logFault } from "../../core/log-line.ts";
import { blobId } from "../blob-id.ts";
import type { FileEntry } from "../content-store.ts";
import type { GitHubClient } from "./client.ts";
import type { Objects } from "./objects.ts";

const WORTH_AN_ARCHIVE = 12;
const ARCHIVE_TIMEOUT_MS = 50 * SECOND;
const PARALLEL_BLOBS = 6;

type File = FileEntry & { bytes: Uint8Array };

/** Takes what it yields out of `missing`, which maps paths to blobs. */
async function* fromArchive(
  client: GitHubClient,
  revision: string,
  missing: Map<string, string>,
): AsyncIterable<File> {
  const { createTarDecoder } = await import("modern-tar");
  const reply = await client.call("GET", `/tarball/${revision}`, { timeoutMs: ARCHIVE_TIMEOUT_MS });
  if ("declined" in reply) return;
  const entries = reply.body
    .pipeThrough(new DecompressionStream("gzip"))
    .pipeThrough(createTarDecoder());
  for await (const { header, body } of entries) {
    // Everything sits in one folder, named for the repository and commit.
    const path = header.name.slice(header.name.indexOf("/") + 1);
    const blob = missing.get(path);
    if (!blob) {
      await body.cancel();
      continue;
    }
    const bytes = new Uint8Array(await new Response(body).arrayBuffer());
    // A repository's `.gitattributes` can make an archive differ from the commit.
    if (blobId(bytes) !== blob) continue;
    missing.delete(path);
    yield { path, blob, bytes };
    if (missing.size === 0) return;
  }
}

/** One download for the lot. Whatever that does not bring is fetched blob by blob. */
export async function* readFiles(
  client: GitHubClient,
  objects: Objects,
  revision: string,
  files: FileEntry[],
): AsyncIterable<File> {
  const missing = new Map(files.map(({ path, blob }) => [path, blob]));
  try {
    if (missing.size >= WORTH_AN_ARCHIVE) yield* fromArchive(client, revision, missing);
  } catch (error) {
    logFault("reading GitHub's archive", error);
  }
  const rest = [...missing];
  for (let start = 0; start < rest.length; start += PARALLEL_BLOBS) {
    yield* await Promise.all(
      rest
        .slice(start, start + PARALLEL_BLOBS)
        .map(async ([path, blob]) => ({ path, blob, bytes: await objects.requireBlob(blob) })),
    );
  }
}
