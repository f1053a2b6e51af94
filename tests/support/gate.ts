import { createGate } from "../../src/defences/gate/gate.ts";
import { PUBLISHED_SETTINGS } from "../../src/settings/published.ts";
import { settingsSchema } from "../../src/settings/schema.ts";

export const ORIGIN = "https://wiki.example";
export const SIGNED_IN = { cookie: "signed-in" };

/** One edge process in front of an origin that answers 200 and echoes the body. */
export function edgeProcess(db, options = {}) {
  const pending = [];
  const gate = createGate({
    db,
    secret: "a secret for the gate's tests",
    isSignedIn: async (headers) => headers.get("cookie") === SIGNED_IN.cookie,
    gather: async () => {},
    // A busy test machine must not look like Redis being down.
    redisWaitMs: 30_000,
    ...options,
  });
  return {
    ask(path, headers, { address = "192.0.2.1", origin, ...init } = {}) {
      const request = new Request(ORIGIN + path, { headers, ...init });
      return gate(request, {
        address,
        next: async (sent = request) =>
          origin?.(sent) ?? new Response(`origin ${await sent.text()}`),
        waitUntil: (work) => pending.push(work),
      });
    },
    settle: () => Promise.all(pending.splice(0)),
  };
}

export function publish(db, settings) {
  return db.redis.set(db.key(PUBLISHED_SETTINGS), JSON.stringify(settingsSchema.parse(settings)));
}

/** The fields that the challenge page's form would post. */
export async function challengeForm(response) {
  const inputs = (await response.text()).matchAll(/name="(\w+)" value="([^"]*)"/g);
  const unescaped = (value) => value.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
  return new URLSearchParams([...inputs].map(([, name, value]) => [name, unescaped(value)]));
}

export const cookieOf = (response) => response.headers.get("set-cookie")?.split(";")[0];
