import { wikiUrl } from "../../urls.ts";
import { field, part, place, tell } from "./elements.ts";

/** A link being typed is asked about once it rests, and never often enough to meet the throttle. */
const PAUSE_MS = 2000;

interface Verdict {
  /** The added links that a save would refuse. */
  links: string[];
}

async function askWiki(): Promise<Verdict | null> {
  const body = JSON.stringify({ title: place.title, text: field("text").value });
  const headers = { "content-type": "application/json" };
  try {
    const response = await fetch(wikiUrl("/api/links/check"), { method: "POST", headers, body });
    return response.ok ? ((await response.json()) as Verdict) : null;
  } catch {
    return null;
  }
}

function warningFor(links: string[]): string {
  if (links.length === 0) return "";
  const [these, them] = links.length === 1 ? ["This link is", "it"] : ["These links are", "them"];
  return `${these} on the blacklist, so remove ${them} before you save: ${links.join(", ")}`;
}

/** Gives a function to call with the text's links. The wiki is asked only when one of them is new. */
export function watchLinks(linksAtStart: string[]): (links: string[]) => void {
  const seen = new Set(linksAtStart);
  const refused = new Set<string>();
  let present: string[] = [];
  let timer = 0;

  const show = (): void =>
    tell(part("links"), warningFor(present.filter((link) => refused.has(link))));
  const ask = async (): Promise<void> => {
    const asked = present;
    if (asked.every((link) => seen.has(link))) return;
    const verdict = await askWiki();
    if (!verdict) return;
    for (const link of asked) seen.add(link);
    for (const link of verdict.links) refused.add(link);
    show();
  };

  return (links) => {
    present = links;
    show();
    clearTimeout(timer);
    timer = window.setTimeout(() => void ask(), PAUSE_MS);
  };
}
