import { z } from "zod";
import { isRange } from "../../core/address.ts";
import { parseSource } from "../../core/list-source.ts";
import { modeSchema } from "./mode.ts";

const WIKIMEDIA_LIST =
  "https://meta.wikimedia.org/w/index.php?title=Spam_blacklist&action=raw&sb_ver=1";

function isDnsServer(server: string): boolean {
  const [, bracketed, plain, port] = /^(?:\[(.+)\]|([\d.]+)):(\d+)$/.exec(server) ?? [];
  if (port !== undefined && !(Number(port) >= 1 && Number(port) <= 65_535)) return false;
  return !server.includes("/") && isRange(bracketed ?? plain ?? server);
}

export const linksSchema = z
  .strictObject({
    mode: modeSchema,
    matching: z
      .enum(["strict", "mediawiki"])
      .default("strict")
      .describe(
        "strict also checks each link as a browser would open it, and the addresses in its query. mediawiki gives SpamBlacklist's verdicts exactly.",
      ),
    message: z
      .string()
      .trim()
      .min(1)
      .max(1000)
      .default(
        "This wiki does not accept links to some sites. Remove these and save again: {links}",
      )
      .describe(
        "What a refused editor reads. {links} becomes the links, and {matches} or $1 the text that the rules matched.",
      ),
    sources: z
      .array(
        z
          .string()
          .max(2000)
          .refine(
            (source) => parseSource(source) !== null,
            'Use a URL with no password, "page:Title" or "file:lists/name.txt".',
          ),
      )
      .max(10)
      .default([WIKIMEDIA_LIST])
      .describe(
        "More blacklists, besides the wiki's own: a URL, page:Title, or file:path in the content repository.",
      ),
    dnsZones: z
      .array(z.string().regex(z.regexes.domain, 'Use a DNS zone such as "multi.surbl.org".'))
      .max(5)
      .default([])
      .describe("DNS blocklists to ask about the domain of each added link."),
    dnsServers: z
      .array(z.string().refine(isDnsServer, 'Use an address such as "192.0.2.1" or "[::1]:5353".'))
      .max(3)
      .default([])
      .describe("The resolvers to send those questions to. With none, the system's own."),
    dnsDeadlineMs: z
      .int()
      .min(10)
      .max(5000)
      .default(200)
      .describe("How long a save waits for all DNS answers together, in milliseconds."),
  })
  .describe("Link filter");
