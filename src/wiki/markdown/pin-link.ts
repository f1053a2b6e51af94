import { titleUrl } from "../../core/title.ts";
import type { Replacement, WrittenLink } from "./rewrite-links.ts";
import { isImageName, splitTarget, type Candidate } from "./targets.ts";

/** Spells a link so that it leads to this page or upload from anywhere, and reads as before. */
export function pinLink(
  link: WrittenLink,
  { route, name }: Pick<Candidate, "route" | "name">,
): Replacement {
  if (link.syntax === "url") {
    return { target: titleUrl(route, name) + (/#[^]*/.exec(link.target)?.[0] ?? "") };
  }
  const anchor = link.target.slice(splitTarget(link).name.length);
  const isPicture = link.embed && isImageName(name);
  return { target: name + anchor, label: link.label ?? (isPicture ? null : link.target) };
}
