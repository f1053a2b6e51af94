import { isRefusal, refuse, type Refusal } from "../../../core/refusal.ts";
import type { Visit } from "../../../accounts/visit.ts";
import { patchSettings } from "../../../editing/operations/patch-settings.ts";
import { loadSettings } from "../../../storage/settings-store.ts";
import { throttleNotes } from "../../../editing/limits/notes.ts";
import { type Done, type Form, said } from "../admin/page.ts";
import { COMMON_TAB, commonField } from "./common.ts";
import { settingsField } from "./fields.ts";
import { patchOf } from "./inputs.ts";

function parseJson(text: string): { value: unknown } | Refusal {
  try {
    return { value: JSON.parse(text) };
  } catch (error) {
    return refuse(
      "invalid-request",
      `That is not valid JSON. ${error instanceof Error ? error.message : ""}`,
    );
  }
}

/** The section as the form showed it, which is what its changes are measured against. */
export function shownIn(form: Form | null): unknown {
  const shown = parseJson(form?.text("shown") ?? "");
  return isRefusal(shown) ? undefined : shown.value;
}

async function save(visit: Visit, section: string, patch: unknown): Promise<Done | Refusal> {
  if (patch === undefined) return { message: "Nothing was changed." };
  const outcome = await patchSettings(
    visit,
    section === COMMON_TAB.key ? patch : { [section]: patch },
  );
  if (isRefusal(outcome)) return outcome;
  const notes =
    section === "throttle" ? throttleNotes((await loadSettings(visit.backend)).throttle) : [];
  return said(outcome, ["Saved. It is in force within a minute.", ...notes].join(" "));
}

export async function saveForm(visit: Visit, section: string, form: Form): Promise<Done | Refusal> {
  const shown = shownIn(form);
  // Against nothing, every absent checkbox would read as a change.
  if (shown === undefined)
    return refuse("invalid-request", "The form is incomplete. Reload it and try again.");
  const field = section === COMMON_TAB.key ? commonField(shown) : settingsField(section, shown);
  return save(visit, section, patchOf(field, form));
}

export async function savePasted(
  visit: Visit,
  section: string,
  form: Form,
): Promise<Done | Refusal> {
  const pasted = parseJson(form.text("json"));
  if (isRefusal(pasted)) return pasted;
  return save(visit, section, section === "throttle" ? { limits: pasted.value } : pasted.value);
}
