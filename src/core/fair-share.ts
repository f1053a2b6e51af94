/** The rule by which visitors share something limited, such as a rate limit or the review queue. */

/** What stands in a visitor's way: the whole limit, their own share, or their network's. */
export const SHORTAGES = ["all", "visitor", "network"] as const;
export type Shortage = (typeof SHORTAGES)[number];

/**
 * A Lua function for scripts that count and take in one step. It gives 0 if one more may be taken,
 * and otherwise a place in `SHORTAGES`, counted from 1.
 *
 * A share is a part of what is still free, so it shrinks as others take theirs: a visitor can reach
 * a quarter of the limit and a network a third. The last quarter goes to networks that have had
 * nothing, one each. A limit under ten is too small to divide among networks.
 */
export const FAIR_SHARE_LUA = `
local function shortage(limit, taken, byVisitor, byNetwork)
  local free = limit - taken
  if free <= 0 then return 1 end
  if byVisitor >= math.max(3, free / 3) then return 2 end
  if limit < 10 or byNetwork == 0 then return 0 end
  if byNetwork >= free / 2 or free <= limit / 4 then return 3 end
  return 0
end`;
