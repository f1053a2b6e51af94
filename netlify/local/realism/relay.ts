import { setTimeout as sleep } from "node:timers/promises";
import type { Stage } from "../exchange.ts";
import { openFrontDoor } from "../front-door.ts";
import type { Listener } from "../listen.ts";

/** Serves a stage on a free port of loopback. */
export async function startRelay(stage: Stage): Promise<Listener> {
  const door = await openFrontDoor(0);
  door.admitTo(stage);
  return door;
}

/** Passes each call on to the service at `url`. */
export function forwardingTo(url: string): Stage {
  return async ({ method, url: { pathname, search }, headers, body }) => {
    const reply = await fetch(url.replace(/\/$/, "") + pathname + search, {
      method,
      headers,
      ...(body.length > 0 && { body: body.toString() }),
    });
    const kept = new Headers(reply.headers);
    // `fetch` has unpacked the body.
    for (const name of ["content-encoding", "transfer-encoding"]) kept.delete(name);
    return { status: reply.status, headers: kept, body: Buffer.from(await reply.arrayBuffer()) };
  };
}

/** The service acts half-way through the round trip, and its own time counts towards the rest. */
export function taking(roundTripMs: number, next: Stage): Stage {
  return async (call) => {
    const over = sleep(roundTripMs);
    await sleep(roundTripMs / 2);
    const [answer] = await Promise.all([next(call), over]);
    return answer;
  };
}
