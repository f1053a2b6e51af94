/** What the throttle costs in Redis, under the default limits. Counts, so the machine does not matter. */
import { openEmbeddedRedis } from "../../netlify/local/redis/embedded.ts";
import { startRestBridge } from "../../netlify/local/redis/rest-bridge.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/schema.ts";
import { openDatabase } from "../../src/storage/database.ts";
import { throttle } from "../../src/editing/limits/throttle.ts";

const FLOOD = 1000;
const engine = await openEmbeddedRedis();
const redis = await startRestBridge(engine);
/** Commands are counted at the engine, because Upstash also bills those that a script runs. */
const spent = () => [redis.stats.requests, engine.executed()];

const anonymous = (address) => ({
  kind: "anonymous",
  name: "Anon",
  address,
  groups: ["anonymous"],
});
const account = (group) => ({
  kind: "account",
  name: "Ada",
  address: "192.0.2.1",
  groups: [group],
});

async function measure(label, target, editors) {
  const backend = { db: openDatabase({ ...redis, namespace: crypto.randomUUID() }) };
  const before = spent();
  const results = await Promise.all(
    editors.map((editor) =>
      throttle({ backend, settings: DEFAULT_SETTINGS, editor: { ...editor, rights: [] } }, "edit"),
    ),
  );
  if (!label) return;
  const [trips, billed] = spent().map((count, at) => count - before[at]);
  const accepted = results.filter((refusal) => !refusal).length;
  console.log(
    `${label}: ${accepted} accepted, ${trips} round trips, ${billed} commands (${target})`,
  );
}

const flood = (addressOf) => Array.from({ length: FLOOD }, (_, n) => anonymous(addressOf(n)));

// The first call loads the limiter's script.
await measure(null, null, [anonymous("192.0.2.1")]);
await measure("One anonymous edit", "target: 1 round trip", [anonymous("192.0.2.1")]);
await measure("One edit by a newbie", "target: 1 round trip", [account("newbie")]);
await measure("One autoconfirmed edit", "target: 1 round trip", [account("autoconfirmed")]);
await measure(
  `${FLOOD} at once from one address`,
  "target: 9 accepted at most",
  flood(() => "192.0.2.1"),
);
await measure(
  `${FLOOD} at once through one /64`,
  "target: 20 accepted",
  flood((n) => `2001:db8::${n + 1}`),
);
await redis.close();
await engine.close();
