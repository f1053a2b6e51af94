/** Checks of what the wiki keeps, which need both Redis and the repository. */
import { MINUTE } from "../../core/clock.ts";
import { outboxLength } from "../../editing/queue/outbox.ts";
import { sourceStates } from "../../editing/lists/sources.ts";
import { guessedEncodings } from "../../storage/guessed-encodings.ts";
import { loadSettings, settingsState } from "../../storage/settings-store.ts";
import type { Backend } from "../../storage/backend.ts";
import { EMPTY_HEAD, readHead } from "../../storage/catalog-index.ts";
import { addCounts } from "../../storage/counters.ts";
import type { Database } from "../../storage/database.ts";
import { failed, ok, warning, type Finding } from "./check.ts";

const LAST_UPKEEP = "limit:last-upkeep";
const UPKEEP_OVERDUE_MS = 40 * MINUTE;

export async function checkCaches({ db, content }: Backend): Promise<Finding> {
  const [known, head] = await Promise.all([readHead(db), content.head()]);
  if (known === null) return ok("Empty. The next visit fills them from git.");
  if (known === (head ?? EMPTY_HEAD)) return ok("Up to date with the repository.");
  return warning("Behind the repository.", "The webhook or the next upkeep catches up.");
}

export async function checkSettings(backend: Backend): Promise<Finding> {
  const { problem } = await settingsState(backend);
  if (problem === null) {
    const guesses = await guessedEncodings(backend);
    if (guesses.length === 0) return ok("Valid.");
    return warning(
      guesses.join(" "),
      "Saving a change in the admin pages rewrites the file as UTF-8.",
    );
  }
  return failed(
    problem,
    "The last good settings are in force. Mend settings.json, or save them in the admin pages.",
  );
}

export async function checkSources(backend: Backend): Promise<Finding> {
  const states = await sourceStates(backend, await loadSettings(backend));
  const troubled = states.filter(({ status }) => ["stale", "failed", "missing"].includes(status));
  if (troubled.length === 0) return ok(`${states.length} set, none failing.`);
  const detail = troubled.map(({ source, status }) => `${source} (${status})`).join(", ");
  return warning(
    detail,
    "A stale source's last good copy stays in force. The admin pages show the error.",
  );
}

export async function checkOutbox({ db }: Backend): Promise<Finding> {
  const waiting = await outboxLength(db);
  if (waiting === 0) return ok("No edit waits for the repository.");
  return warning(
    `${waiting} waiting for the repository.`,
    "They are published in order once it takes commits again.",
  );
}

/** Also counts a new deploy, which is the dearest thing on Netlify's free plan. */
export async function noteUpkeep(db: Database, deployId = "1"): Promise<void> {
  const options = { px: UPKEEP_OVERDUE_MS, get: true } as const;
  const before = await db.redis.set(db.key(LAST_UPKEEP), deployId, options);
  if (!["1", "local", before].includes(deployId)) await addCounts(db, { deploy: 1 });
}

export async function checkUpkeep({ db }: Backend): Promise<Finding> {
  const life = await db.redis.pttl(db.key(LAST_UPKEEP));
  if (life > 0) return ok(`Last ran ${Math.floor((UPKEEP_OVERDUE_MS - life) / MINUTE)} min ago.`);
  return warning(
    `Has not run in the last ${UPKEEP_OVERDUE_MS / MINUTE} minutes.`,
    "It runs only on a published deploy or a running local host. If this is one, read the log of the function upkeep.",
  );
}
