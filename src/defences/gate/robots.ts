import { wikiUrl } from "../../core/base-path.ts";
import { CRAWLERS } from "./clients/crawlers.generated.ts";
import { LISTED_CLASSES, type ListedClass } from "./clients/known-crawlers.ts";
import type { Policy } from "./policy.ts";

const EXPENSIVE = ["/edit/", "/history/", "/diff/", "/revision/", "/special/", "/api/"];
const NEVER_USEFUL = ["/admin", "/challenge", "/login?", "/signup?"];

const DISALLOWED = {
  none: ["/"],
  cheap: [...EXPENSIVE, ...NEVER_USEFUL],
  all: NEVER_USEFUL,
};

function tokensOf(client: ListedClass): string[] {
  const names = CRAWLERS[client].map((name) => name.replace(/[/ ]$/, ""));
  // RFC 9309 has no place for a space or a slash in a name.
  return names.filter((name) => /^[\w.-]+$/.test(name));
}

function group(tokens: string[], access: keyof typeof DISALLOWED): string {
  const agents = tokens.map((token) => `User-agent: ${token}\n`);
  return [...agents, ...DISALLOWED[access].map((path) => `Disallow: ${wikiUrl(path)}\n`)].join("");
}

/** Asks of each class what the gate would enforce. Only classes that differ from `*` are named. */
export function robotsText({ clients }: Policy, origin: string): string {
  const named = LISTED_CLASSES.filter((client) => clients[client] !== clients.crawler);
  return [
    ...named.map((client) => group(tokensOf(client), clients[client])),
    group(["*"], clients.crawler),
    `Sitemap: ${origin}${wikiUrl("/sitemap.xml")}\n`,
  ].join("\n");
}
