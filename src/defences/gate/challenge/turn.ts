import { subscriberOf } from "../../../core/address.ts";
import { wikiUrl } from "../../../core/base-path.ts";
import { inWords, MINUTE, SECOND } from "../../../core/clock.ts";
import type { Exchange } from "../exchange.ts";
import { noticePage, signInLink } from "../notice-page.ts";
import { CHALLENGE_PATH, hiddenFields } from "./page.ts";
import { readToken, signToken } from "./token.ts";

/**
 * Once the button's budget is spent, waiting stands in for the proof of work. A turn is good only
 * from the address that it was given to, which a crawler that uses each address once cannot meet.
 * Nothing is stored.
 */
export interface Turn {
  /** The ticket's id, so that one challenge still earns one pass. */
  id: string;
  opens: number;
}

const WAIT_MS = 15 * SECOND;
const OPEN_MS = 5 * MINUTE;

const secretFor = ({ secret, request }: Exchange): string =>
  `${secret} ${subscriberOf(request.address)}`;

export function newTurn(id: string, now: number): Turn {
  return { id, opens: now + WAIT_MS };
}

/** Null when the turn is forged, is over, or was given to another address. */
export async function readTurn(exchange: Exchange, text: string): Promise<Turn | null> {
  const token = await readToken("turn", text, secretFor(exchange), exchange.now);
  return token && { id: token.id, opens: token.expires - OPEN_MS };
}

export async function turnPage(
  exchange: Exchange,
  { id, opens }: Turn,
  returnPath: string,
): Promise<Response> {
  const turn = await signToken("turn", { id, expires: opens + OPEN_MS }, secretFor(exchange));
  const seconds = Math.ceil((opens - exchange.now) / SECOND);
  const response = noticePage({
    status: 429,
    siteName: exchange.settings.siteName,
    heading: "A short wait",
    body: `<p>Many visitors are pressing this button just now. Wait ${inWords(seconds)}, then press it again.</p>
<form method="post" action="${wikiUrl(CHALLENGE_PATH)}">
${hiddenFields({ turn, return: returnPath })}
<button type="submit" class="primary">Continue</button>
</form>
<p class="muted">People who ${signInLink(returnPath)} need not wait.</p>`,
  });
  response.headers.set("retry-after", String(seconds));
  return response;
}
