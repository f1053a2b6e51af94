/** Finds a flood in the hourly counts, which include the gate's and those of every instance. */
import { counted } from "../../core/counted.ts";
import { HOUR } from "../../core/clock.ts";
import { floodNotice } from "../../core/notice.ts";
import type { Backend } from "../../storage/backend.ts";
import { readCounts, sumCounts } from "../../storage/counters.ts";
import { raiseNotice } from "./deliver.ts";

const SIGNS = [
  { prefixes: ["edit:refused"], least: 100, what: "refused edit" },
  { prefixes: ["request:block", "request:challenge"], least: 500, what: "stopped request" },
  { prefixes: ["request:"], least: 10_000, what: "request" },
];

/** Gives whether there is one. */
export async function raiseFlood(backend: Backend): Promise<boolean> {
  const now = backend.db.clock();
  // The hour before counts too, since its last minutes came after the last look.
  const hours = (await readCounts(backend.db, 1)).filter(({ time }) => time > now - 2 * HOUR);
  const found = SIGNS.flatMap(({ prefixes, least, what }) => {
    const most = Math.max(...hours.map((hour) => sumCounts([hour], ...prefixes)));
    return most >= least ? [counted(most, what)] : [];
  });
  if (found.length > 0) await raiseNotice(backend, floodNotice(`${found.join(", ")} in an hour`));
  return found.length > 0;
}
