import { refuseCrossSite } from "./cross-site.ts";
import { identify } from "./identify.ts";
import { refuseOnOldDeploy } from "./old-deploy.ts";
import { canonicalAddress } from "../core/address.ts";
import { clientAddress } from "../core/client-address.ts";
import { isRefusal, type Refusal } from "../core/refusal.ts";
import type { Visit } from "./visit.ts";
import type { Settings } from "../settings/schema.ts";
import { loadSettings } from "../storage/settings-store.ts";
import type { Backend } from "../storage/backend.ts";
import { refuseFault } from "../storage/refuse-fault.ts";

/** `peer` is the platform's word for the address that connected, never a header. */
export async function openVisit(
  backend: Backend,
  request: Request,
  peer: string,
  loaded?: Settings,
): Promise<Visit | Refusal> {
  const refusal = refuseCrossSite(request) ?? refuseOnOldDeploy(backend, request);
  if (refusal) return refusal;
  const address = clientAddress(peer, request.headers, (name) => backend.variable(name));
  try {
    const settings = loaded ?? (await loadSettings(backend));
    const editor = await identify(backend, settings, request, canonicalAddress(address));
    return isRefusal(editor) ? editor : { backend, settings, editor };
  } catch (error) {
    return refuseFault("identifying an editor", error);
  }
}
