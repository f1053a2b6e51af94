import type { GateRequest } from "../request.ts";

export interface Rule {
  name: string;
  /** Completes "Fails when…". */
  description: string;
  /** From 0 to 1, under the default preset. */
  weight: number;
  /** Runs at the edge on every request, so it must be quick and cannot wait for anything. */
  fails(request: GateRequest): boolean;
}
