/** The two ways between a field's value and the strings of its inputs. */
import { isDeepStrictEqual } from "node:util";
import type { Form } from "../admin/page.ts";
import type { Field } from "./fields.ts";

const asText = (value: unknown): string =>
  typeof value === "string" || typeof value === "number" ? String(value) : "";

export const removalName = (item: Field): string => `remove:${item.name}`;

/** What a field's inputs hold: the ticked values of checkboxes, or one string for each input. */
export function inputsOf({ kind, value }: Field): string[] {
  const items = Array.isArray(value) ? value.map(asText) : [];
  if (kind === "boolean") return value ? ["on"] : [];
  if (kind === "lines") return [items.join("\n")];
  return kind === "rate" || kind === "choices" ? items : [asText(value)];
}

/** A typo goes to the schema as text, which then says what it wants. */
function numberIn(text: string): number | string | undefined {
  if (text.trim() === "") return undefined;
  return Number.isFinite(Number(text)) ? Number(text) : text;
}

function isBlank(field: Field, form: Form): boolean {
  if (field.kind === "group") return field.fields.every((child) => isBlank(child, form));
  return field.kind === "choice" || form.all(field.name).every((text) => text.trim() === "");
}

/** Undefined for a field left empty. */
function valueOf(field: Field, form: Form): unknown {
  const typed = form.all(field.name);
  switch (field.kind) {
    case "boolean":
      return typed.length > 0;
    case "number":
      return numberIn(form.text(field.name));
    case "text":
    case "choice":
      return form.text(field.name).trim() || undefined;
    case "lines":
      return form
        .text(field.name)
        .split("\n")
        .map((line) => line.trim())
        .filter(Boolean);
    case "choices":
      return typed;
    case "rate":
      return isBlank(field, form) ? false : typed.map((text) => numberIn(text) ?? "");
    case "rows":
      return field.items
        .filter((item) => !isBlank(item, form) && !form.text(removalName(item)))
        .map((item) => valueOf(item, form));
    case "group":
      return Object.fromEntries(
        field.fields
          .map((child) => [child.key, valueOf(child, form)])
          .filter(([, value]) => value !== undefined),
      );
  }
}

function isUnchanged(field: Field, value: unknown): boolean {
  if (field.kind === "rate" && value === false) return !Array.isArray(field.value);
  const inOrder = (items: unknown): unknown =>
    field.kind === "choices" && Array.isArray(items) ? new Set(items) : items;
  return isDeepStrictEqual(inOrder(value), inOrder(field.value));
}

/** A merge patch of only what was changed, so that another admin's changes stay. Undefined if nothing was. */
export function patchOf(field: Field, form: Form): unknown {
  if (field.kind !== "group") {
    const value = valueOf(field, form);
    return isUnchanged(field, value) ? undefined : (value ?? null);
  }
  const changes = field.fields
    .map((child) => [child.key, patchOf(child, form)])
    .filter(([, patch]) => patch !== undefined);
  return changes.length > 0 ? Object.fromEntries(changes) : undefined;
}
