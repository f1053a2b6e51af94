import type { Impact } from "../../../moderation/lists/rule-impact.ts";
import { wikiUrl } from "../../urls.ts";
import type { ListName } from "../../../core/paths.ts";
import type { Problem } from "../../../defences/links/lint.ts";

async function call(path: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(path, init);
  if (response.ok) return response;
  const body = (await response.json().catch(() => null)) as { error?: { message: string } } | null;
  throw new Error(body?.error?.message ?? `The wiki answered ${response.status}.`);
}

export async function fetchList(name: string): Promise<{ text: string; revision: string }> {
  const response = await call(wikiUrl(`/api/lists/${name}`));
  return { text: await response.text(), revision: response.headers.get("hedgerow-revision") ?? "" };
}

/** Gives the warnings. */
export async function putList(
  name: ListName,
  body: string,
  query: { baseRevision: string; summary: string },
): Promise<Problem[]> {
  const response = await call(
    wikiUrl(`/api/lists/${name}?${new URLSearchParams(query).toString()}`),
    {
      method: "PUT",
      body,
    },
  );
  return ((await response.json()) as { warnings?: Problem[] }).warnings ?? [];
}

/** The lists that take part in a verdict beside this one. A source with no copy has no rules. */
export async function fetchOtherLists(
  name: ListName,
  sources: string[],
): Promise<Record<string, string>> {
  if (name === "text-blacklist") return {};
  const partner = name.endsWith("blacklist")
    ? name.replace("black", "white")
    : name.replace("white", "black");
  const lists = { [partner]: (await fetchList(partner)).text };
  for (const source of name.startsWith("spam") ? sources : []) {
    const response = await fetch(
      wikiUrl(`/api/admin/sources/text?source=${encodeURIComponent(source)}`),
    );
    if (response.ok) lists[source] = ((await response.json()) as { text: string }).text;
  }
  return lists;
}

export async function fetchImpact(rules: string[]): Promise<Impact> {
  const response = await call(wikiUrl("/api/admin/rule-impact"), {
    method: "POST",
    body: JSON.stringify({ rules }),
  });
  return (await response.json()) as Impact;
}
