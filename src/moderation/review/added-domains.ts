/** The domains that the Spam action offers to blacklist. */
import { parse } from "tldts";
import { readLearned } from "../../editing/learning/stored-state.ts";
import type { HeldDetail } from "./review.ts";
import { isWellKnownSite } from "../../core/well-known-sites.ts";
import type { Database } from "../../storage/database.ts";
import { isFamiliarHost } from "../../defences/vandal/familiar-sites.ts";
import { externalLinks } from "../../wiki/markdown/links.ts";

type ChangedFiles = Pick<HeldDetail, "files">;

/** A rule covers all under its domain, so one link to `com` or `github.io` would list every site there. */
function isOneSite(host: string): boolean {
  const { domain, isIp } = parse(host, { allowPrivateDomains: true, validateHostname: false });
  return domain !== null || isIp === true;
}

function domainsIn(texts: (string | null)[]): Set<string> {
  const hosts = texts
    .flatMap((text) => externalLinks(text ?? ""))
    .map((link) => URL.parse(link.replace(/^\/\//, "https://"))?.hostname ?? "");
  return new Set(hosts.map((host) => host.replace(/^www\.(?=.+\.)|\.$/g, "")).filter(isOneSite));
}

/** The domains that an edit links to and its page did not. */
export function addedDomains({ files }: ChangedFiles): string[] {
  return [
    ...domainsIn(files.map(({ after }) => after)).difference(
      domainsIn(files.map(({ before }) => before)),
    ),
  ];
}

/** Spam cites good sites as cover, so those are listed only if a moderator ticks them. */
export async function suspectDomains(db: Database, edit: ChangedFiles): Promise<string[]> {
  const learned = await readLearned(db);
  return addedDomains(edit).filter(
    (domain) => !isWellKnownSite(domain) && !isFamiliarHost(domain, learned),
  );
}
