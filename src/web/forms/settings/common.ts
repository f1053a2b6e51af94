/** The few settings that most owners change, from every section. They have the first tab. */
import { isObject } from "../../../settings/merge-patch.ts";
import { SETTINGS_SECTIONS, settingsField, type Field } from "./fields.ts";

export const COMMON_TAB = { key: "common", title: "Common" };

const LABELS = new Map([
  ["site.name", "Name"],
  ["site.language", "Language"],
  ["site.homePage", "Home page"],
  ["site.licence", "Licence"],
  ["site.licenceUrl", "Link to the licence"],
  ["gate.clients.training", "AI training crawlers"],
  ["accounts.anonymousEditing", "Anonymous editing"],
  ["accounts.signUp", "Sign up"],
  ["review.holdAnonymous", "Hold anonymous"],
]);

function onlyCommon(field: Field): Field[] {
  if (field.kind !== "group") return LABELS.has(field.name) ? [field] : [];
  const fields = field.fields.flatMap(onlyCommon);
  return fields.length > 0 ? [{ ...field, fields }] : [];
}

/** The whole of `settings` as one group, with every other setting left out. */
export function commonField(settings: unknown): Field {
  const fields = SETTINGS_SECTIONS.flatMap(({ key }) =>
    onlyCommon(settingsField(key, isObject(settings) ? settings[key] : undefined)),
  );
  const root = { name: "", key: "", description: "", value: settings, fallback: undefined };
  return { ...root, kind: "group", open: false, fields };
}

const leavesOf = (field: Field): Field[] =>
  field.kind === "group" ? field.fields.flatMap(leavesOf) : [field];

/** In the order in which they are shown. */
export function commonInputs(settings: unknown): { field: Field; label: string }[] {
  const leaves = leavesOf(commonField(settings));
  return [...LABELS].flatMap(([name, label]) =>
    leaves.filter((field) => field.name === name).map((field) => ({ field, label })),
  );
}
