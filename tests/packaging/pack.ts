/** Packs the checkout once, for every test that installs it. */
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PROJECT_ROOT } from "../../netlify/local/built-site.ts";
import { run } from "./user.ts";

export default async function pack({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), "hedgerow-pack-"));
  await run(PROJECT_ROOT, "npm", ["pack", "--pack-destination", folder]);
  provide("tarball", join(folder, readdirSync(folder)[0]));
  return () => rmSync(folder, { recursive: true });
}
