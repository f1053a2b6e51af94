import { isbot } from "isbot";
import type { ClientClass } from "../../../settings/sections/gate.ts";
import { listedClass } from "./known-crawlers.ts";

const LONGEST_USER_AGENT = 512;

/** Chrome, Edge and Firefox send fixed text but for numbers. Knowing it spares loading the lists. */
const COMMON_BROWSER =
  /^Mozilla\/5\.0 \((?:Windows NT 10\.0; Win64; x64|Macintosh; Intel Mac OS X [\d_.]+|X11; Linux x86_64|Linux; Android 10; K)(?:\) AppleWebKit\/537\.36 \(KHTML, like Gecko\) Chrome\/\d+\.0\.0\.0 (?:Mobile )?Safari\/537\.36(?: Edg\/[\d.]+)?|; rv:[\d.]+\) Gecko\/20100101 Firefox\/[\d.]+)$/;

/** A headless Chrome, and an Electron app that names itself, are browsers with a label on. */
const BROWSER_LABEL = /Gecko\) (?:Headless|[\w-]+\/[\d.]+ (?=Chrome\/\S+ Electron\/))Chrome\//;

/** isbot takes a bare "Name/version" for a program, and these small browsers send no more. */
const SMALL_BROWSER =
  /^(Mozilla\S+ \(compatible; )?(lynx|e?links|w3m|dillo|netsurf|edbrowse|chawan|url\/emacs)\b/i;

/** A phone's or tablet's browser, perhaps in an app whose name has a word, like "news", that trips isbot. */
const MOBILE_BROWSER = /^Mozilla\/5\.0 \((?:iPhone|iPad|Linux;[^)]* Android).* (?:Mobile\b|wv\))/;

/** What is left of a User-Agent that was blanked or cut short. */
const NAMELESS = /^(?:Mozilla\/[\d.]+(?: \([^)]*\))?)?$/;

/** What a bot that no list knows says about itself. The first match wins. */
const SELF_DESCRIPTIONS: [RegExp, ClientClass][] = [
  [/\w-user\b/i, "assistant"],
  [/\w-extended\b|(training|dataset|llm)[\w -]*(bot|crawl|spider|scrap)/i, "training"],
  [/feed|\brss|\batom\b/i, "feed"],
  [/preview|unfurl/i, "preview"],
  [/archiv|monitor|uptime/i, "archive"],
  // Cubot makes phones.
  [/(?<!cu)bot|crawl|spider|scrap|scan/i, "crawler"],
  // A contact address alone marks a polite script. Crawlers add it to a browser's name.
  [/^Mozilla.*(compatible;|agent|https?:|www\.|\w\.(com|net|org|io|ai)\b)/i, "crawler"],
];

function describedClass(userAgent: string): ClientClass | undefined {
  return SELF_DESCRIPTIONS.find(([words]) => words.test(userAgent))?.[1];
}

/** What a client says it is. That proves nothing, so budgets bound the ones that lie. */
export function classifyClient(header: string | null): ClientClass {
  if (!header) return "tool";
  const sent = header.slice(0, LONGEST_USER_AGENT);
  if (COMMON_BROWSER.test(sent)) return "browser";
  const listed = listedClass(sent);
  // No browser gives a web address, so most bots are settled here.
  if (listed && sent.includes("://")) return listed;

  const userAgent = sent.replace(BROWSER_LABEL, "Gecko) Chrome/");
  const isAi = listed === "training" || listed === "assistant";
  // The lists also name apps that people browse with, so alone they never shut a reader out.
  if (!isbot(userAgent)) return isAi ? "assistant" : "browser";
  if (isAi) return listed;
  if (MOBILE_BROWSER.test(userAgent) && !describedClass(userAgent)) return "browser";
  if (listed) return listed;
  return SMALL_BROWSER.test(userAgent) ? "browser" : (describedClass(userAgent) ?? "tool");
}

/** A nameless script and a person who hides their browser's name differ in their other headers. */
export function classifyRequest(headers: Pick<Headers, "get">): ClientClass {
  const userAgent = headers.get("user-agent") ?? "";
  const client = classifyClient(userAgent);
  if (client !== "tool" || !NAMELESS.test(userAgent)) return client;
  return headers.get("sec-fetch-dest") === "document" ? "browser" : client;
}
