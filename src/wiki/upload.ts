import { contentTag, TAG_ALL } from "../core/cache-tags.ts";
import { LIMITS, UPLOAD_TOO_LARGE } from "../core/limits.ts";
import { uploadPath } from "../core/paths.ts";
import { isRefusal, refuse, type Refusal } from "../core/refusal.ts";
import { parseTitle } from "../core/title.ts";
import type { Backend } from "../storage/backend.ts";

/** The usual ending comes first. */
const ENDINGS = new Map([
  ["image/png", ["png"]],
  ["image/apng", ["png"]],
  ["image/jpeg", ["jpg", "jpeg"]],
  ["image/gif", ["gif"]],
  ["image/webp", ["webp"]],
  ["image/avif", ["avif"]],
  ["image/bmp", ["bmp"]],
  ["image/x-icon", ["ico"]],
  ["application/pdf", ["pdf"]],
]);
const SVG = "image/svg+xml";

/** Nothing in a file may run or load anything, and a sandboxed one has an origin of its own. */
const POLICY =
  "default-src 'none'; img-src 'self' data:; style-src 'unsafe-inline'; frame-ancestors 'none'";

/** The media type by content, or null if it is not a kind that the wiki shows. */
async function mediaTypeOf(bytes: Uint8Array): Promise<string | null> {
  const { fileTypeFromBuffer } = await import("file-type");
  // A file that ends in the middle of its header makes the detector throw.
  const type = (await fileTypeFromBuffer(bytes).catch(() => undefined))?.mime;
  if (type && ENDINGS.has(type)) return type;
  const start = new TextDecoder().decode(bytes.subarray(0, 2048)).trimStart();
  return /^<(?:\?xml|!--|!doctype svg|svg)/i.test(start) && /<svg[\s>]/.test(start) ? SVG : null;
}

/** Gives the name to store the file under: its ending is made to agree with its content. */
export async function inspectUpload(
  rawName: string,
  bytes: Uint8Array,
): Promise<{ name: string; type: string } | Refusal> {
  if (bytes.length > LIMITS.uploadBytes) {
    return refuse("too-large", UPLOAD_TOO_LARGE);
  }
  const typed = parseTitle(rawName);
  if (isRefusal(typed)) return typed;
  const type = await mediaTypeOf(bytes);
  const endings = type && ENDINGS.get(type);
  if (!type || !endings) {
    const advice = type === SVG ? " An SVG can hold script, so export it as PNG." : "";
    return refuse("invalid-request", `Upload a PNG, JPEG, GIF, WebP, AVIF or PDF file.${advice}`);
  }
  if (endings.some((ending) => typed.toLowerCase().endsWith(`.${ending}`)))
    return { name: typed, type };
  const name = parseTitle(`${typed.replace(/(?<=[^/])\.[a-z]{2,5}$/i, "")}.${endings[0]}`);
  return isRefusal(name) ? name : { name, type };
}

function headersFor(name: string, type: string | null): Record<string, string> {
  const fileName = encodeURIComponent(name.split("/").at(-1) ?? "").replace(
    /['()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16)}`,
  );
  // An SVG, which only an import or a push can bring, shows in <img> but is never opened as a page.
  const disposition = type === null || type === SVG ? "attachment" : "inline";
  return {
    "content-type": type ?? "application/octet-stream",
    "content-disposition": `${disposition}; filename*=UTF-8''${fileName}`,
    // Browsers refuse to start their PDF viewer in a sandbox, and run it apart from the site anyway.
    "content-security-policy": type === "application/pdf" ? POLICY : `${POLICY}; sandbox`,
    "x-content-type-options": "nosniff",
  };
}

/** The cache tags of the reply for an upload, whether or not it exists. */
export function uploadTags(name: string): string[] {
  return [TAG_ALL, contentTag(uploadPath(name))];
}

/** Files also arrive by push, so the type is judged again here and never taken from the name. */
export async function serveUpload(backend: Backend, name: string): Promise<Response> {
  const valid = parseTitle(name);
  const [entry] = isRefusal(valid) ? [] : await backend.catalog.find([uploadPath(valid)]);
  const bytes = entry && (await backend.content.readBlob(entry.blob));
  if (!entry || !bytes) return new Response("There is no such file.\n", { status: 404 });
  const headers = { ...headersFor(entry.path, await mediaTypeOf(bytes)), etag: `"${entry.blob}"` };
  return new Response(new Uint8Array(bytes), { headers });
}
