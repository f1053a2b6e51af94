/** Turns the settings schema into a tree of fields, for the admin's forms and the reference page. */
import { z } from "zod";
import { isObject } from "../../../settings/merge-patch.ts";
import { DEFAULT_SETTINGS, settingsSchema } from "../../../settings/schema.ts";

type Schema = z.core.JSONSchema.JSONSchema;

interface Common {
  /** Dotted, as errors name it. */
  name: string;
  key: string;
  description: string;
  value: unknown;
  fallback: unknown;
}

export type Field = Common &
  (
    | { kind: "boolean" | "number" | "text" | "lines" | "rate" }
    | { kind: "choice" | "choices"; options: string[] }
    /** `open`: the owner may add keys of their own. */
    | { kind: "group"; fields: Field[]; open: boolean }
    /** The last item is blank, for adding one. */
    | { kind: "rows"; items: Field[] }
  );

const asSchema = (value: unknown): Schema => (isObject(value) ? value : {});
const at = (value: unknown, key: string): unknown => (isObject(value) ? value[key] : undefined);

function childOf(parent: Common, key: string, schema: unknown, value: unknown): Field {
  const { description = "", default: own } = asSchema(schema);
  const common = {
    name: `${parent.name}.${key}`,
    key,
    description,
    value,
    fallback: at(parent.fallback, key) ?? own,
  };
  return fieldOf(common, asSchema(schema));
}

function groupOf(common: Common, { properties, additionalProperties }: Schema): Field {
  const children = properties
    ? Object.entries(properties)
    : Object.keys(asSchema(common.value)).map((key) => [key, additionalProperties] as const);
  const fields = children.map(([key, schema]) =>
    childOf(common, key, schema, at(common.value, key)),
  );
  return { ...common, kind: "group", fields, open: !properties };
}

function arrayOf(common: Common, schema: Schema): Field {
  if (schema.prefixItems) return { ...common, kind: "rate" };
  const item = asSchema(schema.items);
  if (item.enum) return { ...common, kind: "choices", options: item.enum.map(String) };
  if (item.type === "string") return { ...common, kind: "lines" };
  const values: unknown[] = [...(Array.isArray(common.value) ? common.value : []), undefined];
  return {
    ...common,
    kind: "rows",
    items: values.map((value, index) => childOf(common, String(index), item, value)),
  };
}

function fieldOf(common: Common, schema: Schema): Field {
  // The one union is a throttle's entry: a rate, or the flag whose name starts with "&".
  if (schema.anyOf) return { ...common, kind: common.key.startsWith("&") ? "boolean" : "rate" };
  if (schema.enum) return { ...common, kind: "choice", options: schema.enum.map(String) };
  if (schema.type === "object") return groupOf(common, schema);
  if (schema.type === "array") return arrayOf(common, schema);
  if (schema.type === "boolean") return { ...common, kind: "boolean" };
  return { ...common, kind: schema.type === "string" ? "text" : "number" };
}

const { properties: SCHEMAS = {} } = z.toJSONSchema(settingsSchema, { unrepresentable: "any" });

/** The field for one top-level key of the settings, showing `value`. */
export function settingsField(key: string, value: unknown): Field {
  const schema = asSchema(SCHEMAS[key]);
  const fallback = at(DEFAULT_SETTINGS, key);
  return fieldOf(
    { name: key, key, description: schema.description ?? "", value, fallback },
    schema,
  );
}

export const SETTINGS_KEYS = Object.keys(SCHEMAS);

export const SETTINGS_SECTIONS = Object.entries(SCHEMAS)
  .filter(([, schema]) => asSchema(schema).type === "object")
  .map(([key, schema]) => ({ key, title: asSchema(schema).description ?? key }));

/** Empty when the field has no default worth showing. */
export function describeDefault({ kind, fallback }: Field): string {
  if (typeof fallback === "boolean") return fallback ? "on" : "off";
  if (Array.isArray(fallback))
    return kind === "rate" ? `${fallback.join(" in ")} seconds` : fallback.join(", ");
  return typeof fallback === "string" || typeof fallback === "number" ? String(fallback) : "";
}
