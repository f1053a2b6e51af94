import type { GateRequest } from "./request.ts";
import type { Budgets } from "./state/budgets.ts";
import type { Deadline, Wait } from "./state/deadline.ts";
import type { KnownFiles } from "./state/known-files.ts";
import type { Meters } from "./state/meters.ts";
import type { PassLedger } from "./state/pass-ledger.ts";
import type { EdgeSettings } from "./state/settings-cache.ts";
import type { Tally } from "./state/tally.ts";

/** One request on its way through the gate, with all that its steps need. */
export interface Exchange {
  raw: Request;
  request: GateRequest;
  signedIn: boolean;
  settings: EdgeSettings;
  /** The process had not heard from Redis when this request came. */
  isNewProcess: boolean;
  budgets: Budgets;
  meters: Meters;
  ledger: PassLedger;
  files: KnownFiles;
  /** The paths that the origin has lately served to this process. */
  served: Tally;
  secret: string;
  now: number;
  deadline: Deadline;
  wait: Wait;
  /** Keeps work alive after the reply, and logs its failure. */
  later(this: void, work: Promise<unknown>): void;
}
