import type { GateRequest } from "../request.ts";
import { listedClass } from "./known-crawlers.ts";

const LONGEST_USER_AGENT = 512;

const WHOLE_BROWSER = /^Mozilla\/5\.0 \(.*\b(?:Chrome|Firefox|Safari|Mobile)\/\w/;
const ADDRESS = /:\/\/|@|www\.|\w\.[a-z]{2,}/i;
/** Cubot makes phones. */
const ADMITS_TO_BEING_A_PROGRAM =
  /(?<!cu)bot|crawl|spider|scrap|scan|compatible|selenium|webdriver|playwright|puppeteer|phantom/i;

/**
 * A whole browser's User-Agent, with something added that only suggests a program. Extensions,
 * proxies and apps add their names and addresses too, so this is a guess, and may only challenge.
 */
export function looksOdd({ client, headers }: GateRequest): boolean {
  if (client === "browser" || client === "training" || client === "assistant") return false;
  const userAgent = (headers.get("user-agent") ?? "").slice(0, LONGEST_USER_AGENT);
  if (!WHOLE_BROWSER.test(userAgent) || listedClass(userAgent)) return false;
  const words = userAgent.split(" ").filter((word) => !ADDRESS.test(word));
  // A crawler's name is often joined to its address, as in "NovaBot/1.0;+https://nova.example".
  const names = userAgent.match(/[\w-]+\/\d/g) ?? [];
  return !ADMITS_TO_BEING_A_PROGRAM.test([...words, ...names].join(" "));
}
