/** Writes docs/settings.md from the schema. A test fails when the page is out of date. */
import { writeFile } from "node:fs/promises";
import { format, resolveConfig } from "prettier";
import { SETTINGS_KEYS, settingsField, type Field } from "../src/web/forms/settings/fields.ts";
import { DEFAULT_SETTINGS } from "../src/settings/schema.ts";

export const REFERENCE_PATH = "docs/settings.md";

const INTRODUCTION = `# Settings

<!-- Made from the schema by \`npm run docs:settings\`. Change src/settings/sections/, not this page. -->

Settings live in \`settings.json\` in the content repository. Change them in the admin pages, with
\`PATCH /api/settings\`, or in git. A change is in force within a minute and needs no deploy.

The file holds only what differs from the defaults: \`site.name\` below is written \`{"site": {"name": "…"}}\`. It may be
public, so secrets are [variables](deploying.md) and never settings. If a pushed file is broken, the last good settings
stay in force and the admin pages say what is wrong.`;

const code = (value: unknown): string => `\`${JSON.stringify(value)}\``;

function row(field: Field, name: string): string {
  const options = field.kind === "choice" ? ` One of ${field.options.map(code).join(", ")}.` : "";
  const isTable = field.kind === "group" && field.open;
  const fallback = isTable
    ? "[See the table](throttle.md#defaults)"
    : field.fallback === undefined
      ? "None"
      : code(field.fallback);
  const cells = [`\`${name}\``, fallback, field.description.replace(/\*/g, "\\*") + options];
  return `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
}

function rows(field: Field, name = field.name): string[] {
  if (field.kind === "group" && !field.open)
    return field.fields.flatMap((child) => rows(child, `${name}.${child.key}`));
  const item = field.kind === "rows" ? field.items.at(-1) : undefined;
  return [row(field, name), ...(item?.kind === "group" ? rows(item, `${name}[]`) : [])];
}

export async function settingsReference(): Promise<string> {
  const values = new Map(Object.entries(DEFAULT_SETTINGS));
  const sections = SETTINGS_KEYS.map((key) => {
    const field = settingsField(key, values.get(key));
    const title = field.kind === "group" ? field.description : "Under attack";
    return [
      `## ${title}\n`,
      "| Setting | Default | Meaning |",
      "|---|---|---|",
      ...rows(field),
    ].join("\n");
  });
  const options = await resolveConfig(REFERENCE_PATH);
  return format([INTRODUCTION, ...sections].join("\n\n"), { ...options, filepath: REFERENCE_PATH });
}

if (import.meta.main) await writeFile(REFERENCE_PATH, await settingsReference());
