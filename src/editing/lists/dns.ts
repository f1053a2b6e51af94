import { Resolver } from "node:dns/promises";
import { getDomain } from "tldts";
import { MINUTE } from "../../core/clock.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Backend } from "../../storage/backend.ts";
import { fromByteString } from "../../defences/links/byte-string.ts";
import type { LinkHit, Matching } from "../../defences/links/matcher.ts";
import { proxiedBy } from "../../defences/links/proxies.ts";
import { mayContact } from "../../core/reach.ts";
import { resolve } from "../../defences/links/spellings.ts";

const MAX_PROXIES = 3;
const MAX_DOMAINS = 100;
const MAX_REMEMBERED = 10_000;
const ANSWER_MS = 10 * MINUTE;
const FAILURE_MS = MINUTE;
/** A question outlives the deadline, so that a late answer serves the next save. */
const QUESTION_MS = 5000;

interface Answer {
  listed: Promise<boolean>;
  until: number;
}

// In memory: the resolver has a shared cache of its own, and Redis commands cost money.
const answers = new Map<string, Answer>();

/**
 * Zones list with 127.0.x.y. 127.0.0.1 is URIBL's and SURBL's "query refused", x.255 and
 * 127.255.x.y are error codes, and anything else is a resolver that rewrites missing names.
 */
function meansListed(address: string): boolean {
  return address.startsWith("127.0.") && !/^127\.0\.0\.[01]$|\.255$/.test(address);
}

function ask(resolver: Resolver, name: string, now: number): Promise<boolean> {
  const key = `${resolver.getServers().join()} ${name}`;
  const known = answers.get(key);
  if (known && known.until > now) return known.listed;
  if (answers.size >= MAX_REMEMBERED) answers.clear();
  const answer: Answer = {
    until: now + ANSWER_MS,
    listed: resolver.resolve4(name).then(
      (addresses) => addresses.some(meansListed),
      ({ code }: NodeJS.ErrnoException) => {
        if (code !== "ENOTFOUND" && code !== "ENODATA") answer.until = now + FAILURE_MS;
        return false;
      },
    ),
  };
  answers.set(key, answer);
  return answer.listed;
}

function openResolver(servers: string[], online: boolean): Resolver | null {
  const hostOf = (server: string): string => server.replace(/^([\d.]+|\[.+\]):\d+$/, "$1");
  const usable = servers.filter((server) => mayContact(hostOf(server), online));
  if (!online && usable.length === 0) return null;
  const resolver = new Resolver({ timeout: QUESTION_MS, tries: 1 });
  if (usable.length > 0) resolver.setServers(usable);
  return resolver;
}

/** The link's own domain and, in strict matching, those behind well-known proxies. */
function domainsOf(link: string, matching: Matching): Set<string> {
  const domains = new Set<string>();
  let url = resolve(link);
  for (let depth = 0; url && depth <= MAX_PROXIES; depth++) {
    const domain = getDomain(url.hostname, { allowPrivateDomains: true });
    if (domain) domains.add(domain);
    const proxied = matching === "strict" && proxiedBy(url.href);
    url = proxied ? resolve(fromByteString(proxied.address)) : null;
  }
  return domains;
}

function byDomain(links: string[], matching: Matching): Map<string, string[]> {
  const domains = new Map<string, string[]>();
  for (const link of links) {
    for (const domain of domainsOf(link, matching)) {
      if (domains.size >= MAX_DOMAINS && !domains.has(domain)) continue;
      if (!domains.has(domain)) domains.set(domain, []);
      domains.get(domain)?.push(link);
    }
  }
  return domains;
}

/** Asks every zone about every domain at once. Whatever has not answered by the deadline is not listed. */
export async function dnsHits(
  { db, online }: Backend,
  { dnsZones, dnsServers, dnsDeadlineMs, matching }: Settings["links"],
  links: string[],
): Promise<LinkHit[]> {
  const resolver = openResolver(dnsServers, online);
  if (!resolver) return [];
  const questions = [...byDomain(links, matching)].flatMap(([domain, urls]) =>
    dnsZones.map((zone) => ({ domain, urls, zone, listed: false })),
  );
  const answered = questions.map(async (question) => {
    question.listed = await ask(resolver, `${question.domain}.${question.zone}`, db.clock());
  });
  const deadline = Promise.withResolvers<void>();
  const timer = setTimeout(deadline.resolve, dnsDeadlineMs);
  await Promise.race([Promise.all(answered), deadline.promise]);
  clearTimeout(timer);
  return questions
    .filter(({ listed }) => listed)
    .flatMap(({ domain, urls, zone }) =>
      urls.map((url) => ({ url, match: domain, rule: domain, line: 0, source: `dns:${zone}` })),
    );
}
