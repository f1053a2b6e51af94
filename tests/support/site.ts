/** The wiki's pages as a browser without JavaScript meets them. */
import { parse } from "parse5";
import type { Wiki, WikiRequest } from "./wiki.ts";

/** For tests that are about the pages and not about the defences. */
export const UNDEFENDED = {
  gate: { mode: "off" },
  throttle: { mode: "off" },
  vandal: { mode: "off" },
};

export const PNG = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNQzbT5DwADfwHKKVxb1AAAAABJRU5ErkJggg==",
  "base64",
);

function textOf(node): string {
  return node.value ?? (node.childNodes ?? []).map(textOf).join("");
}

function elementsIn(node) {
  return (node.childNodes ?? []).flatMap((child) => {
    if (!child.tagName) return [];
    const attributes = Object.fromEntries(child.attrs.map(({ name, value }) => [name, value]));
    return [{ ...attributes, tag: child.tagName, text: textOf(child) }, ...elementsIn(child)];
  });
}

export async function view(wiki: Wiki, path: string, init?: WikiRequest) {
  const response = await wiki.fetch(path, init);
  const html = await response.text();
  const elements = elementsIn(parse(html));
  const all = (tag: string) => elements.filter((element) => element.tag === tag);
  const squeeze = (text = "") => text.replace(/\s+/g, " ").trim();
  const named = [...all("input"), ...all("textarea")].filter(({ name }) => name && name !== "q");
  return {
    status: response.status,
    headers: response.headers,
    location: response.headers.get("location"),
    html,
    all,
    text: squeeze(all("main")[0]?.text),
    heading: squeeze(all("h1")[0]?.text),
    alert: squeeze(elements.find(({ role }) => role === "alert")?.text),
    link: (label: string) => all("a").find(({ text }) => squeeze(text) === label),
    fields: Object.fromEntries(named.map((one) => [one.name, one.value ?? one.text])),
  };
}

/** Like a browser, it sends every line end as CRLF. */
export function send(wiki: Wiki, path: string, fields: Record<string, string>, init?: WikiRequest) {
  const sent = Object.entries(fields).map(([name, value]) => [
    name,
    value.replace(/\r?\n/g, "\r\n"),
  ]);
  return view(wiki, path, { method: "POST", body: new URLSearchParams(sent), ...init });
}

/** Opens the edit form, changes its text and saves. */
export async function edit(
  wiki: Wiki,
  path: string,
  change: string | ((text: string) => string),
  init?: WikiRequest & { summary?: string },
) {
  const { fields } = await view(wiki, path, init);
  const text = typeof change === "string" ? change : change(fields.text);
  return send(wiki, path, { ...fields, text, summary: init?.summary ?? "" }, init);
}

export async function storedText(wiki: Wiki, title: string): Promise<string | undefined> {
  return (await (await wiki.fetch(`/api/pages/${encodeURIComponent(title)}`)).json()).text;
}

export function changeSettings(wiki: Wiki, json: object) {
  return wiki.fetch("/api/settings", { method: "PATCH", admin: true, json });
}
