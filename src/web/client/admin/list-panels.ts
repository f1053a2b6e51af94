/** Draws what the list page learns. Everything goes in as text. */
import type { Impact } from "../../../moderation/lists/rule-impact.ts";
import { counted } from "../../../core/counted.ts";
import { titleUrl } from "../../urls.ts";
import type { Lint } from "../../../defences/links/lint.ts";
import type { Verdict } from "./list-worker.ts";

const PROBLEMS_SHOWN = 20;

function make<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}

export function part<T extends HTMLElement>(name: string): T {
  return document.getElementById(`list:${name}`) as T;
}

function fill(name: string, ...children: Node[]): void {
  part(name).replaceChildren(...children);
  part(name).hidden = children.length === 0;
}

export function showResult(tone: "success" | "error" | "info", message: string): void {
  fill("result", make("p", `notice ${tone}`, message));
}

export function showProblems(
  { rules, errors, warnings }: Lint,
  goTo: (line: number) => void,
): void {
  const items = [...errors, ...warnings]
    .slice(0, PROBLEMS_SHOWN)
    .map(({ line, message }, index) => {
      const button = make(
        "button",
        index < errors.length ? "small danger" : "small",
        `Line ${line}`,
      );
      button.addEventListener("click", () => goTo(line));
      return make("li", "", button, ` ${message}`);
    });
  const summary = [
    counted(rules, "rule"),
    counted(errors.length, "error"),
    counted(warnings.length, "warning"),
  ].join(", ");
  fill(
    "problems",
    make("p", "", make("strong", "", summary)),
    ...(items.length > 0 ? [make("ul", "plain-list", ...items)] : []),
  );
}

export function showVerdicts(verdicts: Verdict[]): void {
  const items = verdicts.map(({ subject, blocked, hit }) => {
    const badge = make(
      "span",
      blocked ? "badge error" : "badge success",
      blocked ? "Blocked" : "Allowed",
    );
    const cause = hit
      ? [
          blocked ? "By " : "The whitelist overrules ",
          make("code", "", hit.rule),
          `, line ${hit.line} of ${hit.source}`,
        ]
      : [];
    return make("li", "", badge, ` ${subject}`, make("div", "muted", ...cause));
  });
  fill("verdicts", ...items);
}

export function showImpact(impact: Impact | null): void {
  if (!impact) return fill("impact");
  const { pages, hits, complete } = impact;
  const items = hits.map(({ title, url }) => {
    const link = Object.assign(make("a", "", title), {
      href: titleUrl("wiki", title),
      target: "_blank",
    });
    return make("li", "", link, make("div", "muted", url));
  });
  const heading = make(
    "strong",
    "",
    `The new rules hit ${counted(pages, "existing page")}${complete ? "" : " of those read so far"}.`,
  );
  const note = pages > 0 ? " Their links stay, but cannot be added again." : "";
  fill("impact", make("p", "", heading, note), make("ul", "plain-list", ...items));
}
