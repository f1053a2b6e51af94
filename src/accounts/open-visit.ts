import { refuseCrossSite } from "./cross-site.ts";
import { identify } from "./identify.ts";
import { canonicalAddress } from "../core/address.ts";
import { isRefusal, type Refusal } from "../core/refusal.ts";
import type { Visit } from "./visit.ts";
import type { Settings } from "../settings/schema.ts";
import { loadSettings } from "../storage/settings-store.ts";
import type { Backend } from "../storage/backend.ts";
import { refuseFault } from "../storage/refuse-fault.ts";

/** `address` is the platform's word for the client's address, never a header. */
export async function openVisit(
  backend: Backend,
  request: Request,
  address: string,
  loaded?: Settings,
): Promise<Visit | Refusal> {
  const crossSite = refuseCrossSite(request);
  if (crossSite) return crossSite;
  try {
    const settings = loaded ?? (await loadSettings(backend));
    const editor = await identify(backend, settings, request, canonicalAddress(address));
    return isRefusal(editor) ? editor : { backend, settings, editor };
  } catch (error) {
    return refuseFault("identifying an editor", error);
  }
}
