import type { GateRequest } from "./request.ts";
import type { Budgets } from "./state/budgets.ts";
import type { Wait } from "./state/deadline.ts";
import type { PassLedger } from "./state/pass-ledger.ts";
import type { EdgeSettings } from "./state/settings-cache.ts";

/** One request on its way through the gate, with all that its steps need. */
export interface Exchange {
  raw: Request;
  request: GateRequest;
  settings: EdgeSettings;
  budgets: Budgets;
  ledger: PassLedger;
  secret: string;
  now: number;
  wait: Wait;
}
