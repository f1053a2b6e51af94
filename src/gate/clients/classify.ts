import { isbot } from "isbot";
import type { ClientClass } from "../../settings/sections/gate.ts";
import { listedClass } from "./known-crawlers.ts";

const LONGEST_USER_AGENT = 512;

/** A headless Chrome, and an Electron app that names itself, are browsers with a label on. */
const BROWSER_LABEL = /Gecko\) (?:Headless|[\w-]+\/[\d.]+ (?=Chrome\/\S+ Electron\/))Chrome\//;

/** isbot takes any bare "Name/version" for a program, and these small browsers send no more. */
const SMALL_BROWSER = /^(Lynx|E?Links|w3m|Dillo|NetSurf|URL\/Emacs)\b/;

/** What a bot that no list knows says about itself. The first match wins. */
const SELF_DESCRIPTIONS: [RegExp, ClientClass][] = [
  [/\w-user\b/i, "assistant"],
  [/\w-extended\b|\b(training|dataset|llm)/i, "training"],
  [/feed|\brss|\batom\b/i, "feed"],
  [/preview|unfurl/i, "preview"],
  [/archiv|monitor|uptime/i, "archive"],
  [/bot|crawl|spider|scrap|scan|https?:|www\.|\w\.(com|net|org|io|ai)\b/i, "crawler"],
];

/** What a client says it is. That proves nothing, so budgets bound the ones that lie. */
export function classifyClient(header: string | null): ClientClass {
  const userAgent = (header ?? "")
    .slice(0, LONGEST_USER_AGENT)
    .replace(BROWSER_LABEL, "Gecko) Chrome/");
  if (userAgent === "") return "tool";
  const listed = listedClass(userAgent);
  if (!isbot(userAgent)) {
    // The list also names apps that people browse with, so alone it never shuts a reader out.
    return listed === "training" || listed === "assistant" ? "assistant" : "browser";
  }
  const described = listed ?? SELF_DESCRIPTIONS.find(([words]) => words.test(userAgent))?.[1];
  return described ?? (SMALL_BROWSER.test(userAgent) ? "browser" : "tool");
}
