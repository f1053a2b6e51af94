/** The Overview's lines on who is using up what everyone shares. */
import { wikiUrl } from "../core/base-path.ts";
import type { Visit } from "../accounts/visit.ts";
import { pluralOf } from "../defences/throttle/actions.ts";
import { sharedUsage } from "../editing/limits/throttle.ts";
import type { Concern } from "./attention.ts";

interface Spender {
  name: string;
  address: string | undefined;
  taken: number;
}

const NAMED = 3;

/** The few who took most. Addresses are only for those with the right to see them. */
export function nameSpenders({ editor }: Visit, spenders: Spender[]): string {
  const showsAddresses = editor.rights.includes("addresses");
  const names = spenders
    .toSorted((a, b) => b.taken - a.taken)
    .slice(0, NAMED)
    .map(
      ({ name, address, taken }) =>
        `${name}${showsAddresses && address ? ` at ${address}` : ""} (${taken})`,
    );
  return names.length > 0 ? ` Most came from ${names.join(", ")}.` : "";
}

export async function sharedLimits(visit: Visit): Promise<Concern[]> {
  const concerns = (["edit", "signup"] as const).map(async (action): Promise<Concern[]> => {
    const usage = await sharedUsage(visit, action);
    if (!usage || (!usage.refusing && usage.taken <= usage.limit / 2)) return [];
    const { taken, limit, visitors } = usage;
    const text = `Anonymous visitors have used ${taken} of the ${limit} ${pluralOf(action)} that they share.`;
    const tone = taken >= limit ? "error" : "warning";
    return [{ tone, text: text + nameSpenders(visit, visitors), href: wikiUrl("/admin/logs") }];
  });
  return (await Promise.all(concerns)).flat();
}
