import { withoutBase } from "../../../core/base-path.ts";
import { titleInPath } from "../../../core/mediawiki-url.ts";
import type { Rule } from "./rule.ts";

const ORDER =
  "type user target namespace search hidebots days title printable url page diff oldid action veaction".split(
    " ",
  );

export const queryParamsOrder: Rule = {
  name: "QueryParamsOrder",
  description: "query keys are not in the order of MediaWiki's own links",
  weight: 0.1,
  fails({ url }) {
    if (url.search === "") return false;
    const keys = new Set(url.searchParams.keys());
    // MediaWiki adds a title from the path after the keys of the query.
    if (titleInPath(withoutBase(url.pathname)) !== "") keys.add("title");
    const places = [...keys].map((key) => ORDER.indexOf(key)).filter((place) => place >= 0);
    return places.some((place, at) => place < (places[at - 1] ?? 0));
  },
};
