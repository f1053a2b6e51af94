import { withQuery } from "../urls.ts";

export function pageNumberIn(url: URL): number {
  const number = Number(url.searchParams.get("page"));
  return Number.isSafeInteger(number) && number > 0 ? number : 1;
}

/** The addresses on either side of this part of a long list. */
export function pagerFor(
  url: URL,
  total: number,
  shown: number,
): { back: string | null; on: string | null } {
  const number = pageNumberIn(url);
  const at = (page: number): string =>
    withQuery(url.pathname, { ...Object.fromEntries(url.searchParams), page: String(page) });
  return {
    back: number > 1 ? at(number - 1) : null,
    on: number * shown < total ? at(number + 1) : null,
  };
}
