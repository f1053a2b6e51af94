import { part, tell } from "./elements.ts";

/** Long enough that a link being typed is asked about once, when it is whole. */
const PAUSE_MS = 1000;
const LINKS_A_REQUEST = 50;

interface Reply {
  spamblacklist?: { matches?: string[] };
}

/** The text that blacklist rules match in these links, or null if the wiki could not say. */
async function matchesIn(links: string[]): Promise<string[] | null> {
  const url = links.map((link) => link.replaceAll("|", "%7C")).join("|");
  const body = new URLSearchParams({ action: "spamblacklist", format: "json", url });
  try {
    const response = await fetch("/api.php", { method: "POST", body });
    const { spamblacklist } = (await response.json()) as Reply;
    return spamblacklist ? (spamblacklist.matches ?? []) : null;
  } catch {
    return null;
  }
}

/** Gives a function to call with the text's links. Only added links count, as they do in a save. */
export function watchLinks(linksAtStart: string[]): (links: string[]) => void {
  const notice = part("links");
  const allowed = new Set(linksAtStart);
  let [latest, wanted, timer]: [string[], string, number] = [[], "", 0];

  const ask = async (links: string[]): Promise<void> => {
    const matches = await matchesIn(links);
    if (!matches || links.join("\n") !== wanted) return;
    if (matches.length > 0) {
      const named = [...new Set(matches)].join(", ");
      return tell(notice, `This wiki's blacklist refuses links to: ${named}. Remove them before you save.`);
    }
    for (const link of links) allowed.add(link);
    check(latest);
  };

  const check = (links: string[]): void => {
    latest = links;
    const unchecked = links.filter((link) => !allowed.has(link)).slice(0, LINKS_A_REQUEST);
    if (unchecked.join("\n") === wanted) return;
    wanted = unchecked.join("\n");
    clearTimeout(timer);
    if (unchecked.length === 0) tell(notice, "");
    else timer = window.setTimeout(() => void ask(unchecked), PAUSE_MS);
  };
  return check;
}
