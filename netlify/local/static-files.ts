import { createHash } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { join, relative, sep } from "node:path";
import { lookup } from "mrmime";
import type { HeaderRule } from "../../src/integration/site-output.ts";
import type { BuiltSite } from "./built-site.ts";
import type { Answer, Call } from "./exchange.ts";

function fileAnswer(pathname: string, body: Buffer, rules: HeaderRule[]): Answer {
  const type = lookup(pathname) ?? "application/octet-stream";
  const headers = new Headers({
    "content-type": type.startsWith("text/") ? `${type}; charset=utf-8` : type,
    "cache-control": "public, max-age=0, must-revalidate",
    etag: `"${createHash("sha1").update(body).digest("hex")}"`,
  });
  for (const rule of rules) {
    if (!new URLPattern({ pathname: rule.for }).test({ pathname })) continue;
    for (const [name, value] of Object.entries(rule.values)) headers.set(name, value);
  }
  return { status: 200, headers, body };
}

/** Every file is read at the start, so no request's path ever reaches the file system. */
export async function loadStaticFiles(site: BuiltSite): Promise<(call: Call) => Answer | null> {
  const rules = JSON.parse(await readFile(site.staticHeaders, "utf8")) as HeaderRule[];
  const files = new Map<string, Answer>();
  for (const entry of await readdir(site.staticFiles, { recursive: true, withFileTypes: true })) {
    if (!entry.isFile()) continue;
    const path = join(entry.parentPath, entry.name);
    const pathname = encodeURI(`/${relative(site.staticFiles, path).replaceAll(sep, "/")}`);
    files.set(pathname, fileAnswer(pathname, await readFile(path), rules));
  }
  return ({ method, url }) => {
    if (method !== "GET" && method !== "HEAD") return null;
    const page = url.pathname.replace(/\/$/, "");
    const file =
      files.get(url.pathname) ?? files.get(`${page}/index.html`) ?? files.get(`${page}.html`);
    return file ? { ...file, headers: new Headers(file.headers) } : null;
  };
}
