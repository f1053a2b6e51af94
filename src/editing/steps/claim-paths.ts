/**
 * Git stops two commits from making one file, but takes `Pond.md` and `pond.md` for two. So a
 * commit that makes a file first claims its folded path in Redis, which every instance shares.
 */
import { setTimeout as sleep } from "node:timers/promises";
import { DAY, MINUTE } from "../../core/clock.ts";
import { refuse, type Refusal } from "../../core/refusal.ts";
import type { Backend } from "../../storage/backend.ts";
import { syncCatalog } from "../../storage/catalog-sync.ts";
import type { Saved } from "../outcome.ts";
import { foldPath } from "../../core/paths.ts";

/** No function runs longer, so an older claim is that of one that died. */
const CLAIM_MS = MINUTE;
const WAITS_MS = [50, 100, 200, 400, 750, 1500];

// Each field of a key is one attempt. Its value is the time when the claim ends, then the path as
// that attempt spells it. Attempts with the same spelling do not wait for each other.
const CLAIM = `
local now, answer = tonumber(ARGV[2]), 'free'
for index, key in ipairs(KEYS) do
  for _, claim in ipairs(redis.call('HVALS', key)) do
    local ends, path = string.match(claim, '^(%d+) (.*)$')
    if path ~= ARGV[index + 3] then
      if tonumber(ends) > now then return 'busy' end
      answer = 'abandoned'
    end
  end
end
for index, key in ipairs(KEYS) do
  redis.call('HSET', key, ARGV[1], ARGV[3] .. ' ' .. ARGV[index + 3])
  redis.call('PEXPIRE', key, ${DAY})
end
return answer`;

/**
 * Runs `commit` while no other spelling of the paths can be made. It must look for one itself. On
 * a static site, paths with one address count as spellings of each other.
 */
export async function withClaimedPaths(
  backend: Backend,
  paths: string[],
  addressOf: ((path: string) => string | null) | undefined,
  commit: () => Promise<Saved | Refusal>,
): Promise<Saved | Refusal> {
  const { db } = backend;
  const attempt = crypto.randomUUID();
  const keyOf = (path: string): string =>
    db.key(`limit:new-path:${foldPath(addressOf?.(path) ?? path)}`);
  const claim = (): Promise<"free" | "busy" | "abandoned"> => {
    const times = [db.clock(), db.clock() + CLAIM_MS].map((time) => String(Math.floor(time)));
    return db.redis.eval(CLAIM, paths.map(keyOf), [attempt, ...times, ...paths]);
  };

  let state = await claim();
  for (const wait of WAITS_MS) if (state === "busy") state = await sleep(wait).then(claim);
  if (state === "busy") {
    const message = "Someone else is saving under this name right now. Try again in a minute.";
    return refuse("edit-conflict", message);
  }

  let catalogKnows = false;
  try {
    // An attempt that failed may have reached git without the catalog hearing of it.
    if (state === "abandoned") await syncCatalog(db, backend.content);
    const result = await commit();
    catalogKnows = result.status === "refused" || result.fresh;
    return result;
  } finally {
    const end = (path: string): Promise<number> =>
      catalogKnows
        ? db.redis.hdel(keyOf(path), attempt)
        : db.redis.hset(keyOf(path), { [attempt]: `0 ${path}` });
    backend.later(Promise.all(paths.map(end)));
  }
}
