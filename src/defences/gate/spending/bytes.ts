/** The daily budget for the bytes of uploads and scripts. */
import { subscriberOf } from "../../../core/address.ts";
import type { Exchange } from "../exchange.ts";
import type { Spent } from "../state/budgets.ts";
import { meterOf } from "./meters.ts";

/** A reply this small is served though others have spent the site's budget. */
const SMALL_BYTES = 32_000;
/** A reply this large is charged before it is sent. Smaller ones are sampled, to save commands. */
const LARGE_BYTES = 256_000;

/** An address that is known to have had its share is refused before the origin is asked. */
export function hasHadItsShare({ settings, request, meters }: Exchange): Spent | null {
  const spent = meters.knownSpent(meterOf(settings.policy, "bytes"), subscriberOf(request.address));
  return spent?.reason === "address-budget" ? spent : null;
}

/** A reply that was compressed or streamed states no length, so it is read and made again. */
export async function measured(response: Response): Promise<[Response, bytes: number]> {
  if (!response.body) return [response, 0];
  const stated = Number(response.headers.get("content-length"));
  if (stated > 0) return [response, stated];
  const body = await response.arrayBuffer();
  return [new Response(body, response), body.byteLength];
}

/** Null when the bytes are paid for. */
export async function chargeBytes(exchange: Exchange, bytes: number): Promise<Spent | null> {
  const { settings, request, meters, isNewProcess, wait, later } = exchange;
  const [meter, spender] = [meterOf(settings.policy, "bytes"), subscriberOf(request.address)];
  const known = meters.knownSpent(meter, spender);
  if (known && bytes > SMALL_BYTES) return known;
  // A new process remembers nothing, so it has to ask about all that it might refuse.
  if (bytes >= LARGE_BYTES || (isNewProcess && bytes > SMALL_BYTES)) {
    return wait(meters.charge(meter, spender, bytes), null);
  }
  if (known) meters.note(meter, spender, bytes);
  else if (Math.random() < bytes / LARGE_BYTES) later(meters.charge(meter, spender, LARGE_BYTES));
  return null;
}
