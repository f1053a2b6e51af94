import { escapeHtml } from "../../markdown/tokens.ts";
import { redirectText } from "../../redirect.ts";
import type { Remark } from "../source.ts";
import { keepAnchors } from "./html/anchors.ts";
import { cleanPage } from "./html/clean.ts";
import { all } from "./html/dom.ts";
import { toMarkdown } from "./html/to-markdown.ts";
import type { Destination } from "./html/write-links.ts";
import { fileNameIn, readLink, type LinkTarget } from "./link-target.ts";
import { NAMESPACE, type Rendered, type Site } from "./source.ts";
import { redirectIn, type Survey } from "./survey.ts";
import { nearestTitle, splitNamespace } from "./titles.ts";

/** The whole wiki, with the new name of each page and file by its old one. */
export interface Plan extends Survey {
  site: Site;
  titles: Map<string, string>;
  files: Map<string, string>;
}

/** Tells the person who imports something about the page in hand. */
type Tell = (kind: Remark["kind"], message: string) => void;

const EMBEDDED = "iframe, video, audio, object, embed, form, svg, canvas";

function anchorIn(plan: Plan, title: string, fragment: string): string {
  const page = plan.pages.get(title);
  const shown = page?.redirect ? plan.pages.get(page.redirect.title) : page;
  return shown?.anchors.get(fragment.replaceAll(" ", "_")) ?? fragment.replaceAll("_", " ");
}

function destinationOf(plan: Plan, target: LinkTarget, from: string, tell: Tell): Destination {
  switch (target.kind) {
    case "page": {
      const { title, fragment } = target;
      const anchor = fragment && anchorIn(plan, title, fragment);
      if (title === from && anchor) return { title: "", anchor };
      // Where pages are at `/Title`, the same host may also serve `/forum`.
      if (target.url && !plan.titles.has(title)) return { url: target.url };
      if (!plan.titles.has(title)) tell("unresolved", title);
      return { title: plan.titles.get(title) ?? nearestTitle(title), anchor };
    }
    case "file":
      if (!plan.files.has(target.name)) tell("unresolved", target.name);
      return { file: plan.files.get(target.name) ?? nearestTitle(target.name) };
    case "screen":
      return { url: target.path };
    case "left-behind":
      tell("note", `it still links to ${target.url}, which has no counterpart here`);
      return target;
    case "external":
      return target;
  }
}

function pictureOf(plan: Plan, image: Element, tell: Tell): Destination {
  const address = image.getAttribute("src") ?? "";
  const name = fileNameIn(address);
  // Only pandoc gives a bare name.
  if (plan.files.has(name) || !address.includes("/")) {
    return destinationOf(plan, { kind: "file", name }, "", tell);
  }
  const url = URL.parse(address, plan.site.url)?.href ?? address;
  tell("note", `it still shows a picture from ${url}`);
  return { url };
}

/** MediaWiki shows a file above the text of its page. */
function withFile(plan: Plan, title: string, html: string): string {
  const { namespace, rest } = splitNamespace(plan.site, title);
  const isFile = namespace === NAMESPACE.file && plan.files.has(rest);
  const file = `<p><img src="${encodeURIComponent(rest)}" alt="${escapeHtml(rest)}"></p>`;
  return isFile ? file + html : html;
}

function frontMatter(tags: string[]): string {
  return tags.length > 0
    ? `---\ntags: [${tags.map((tag) => JSON.stringify(tag)).join(", ")}]\n---\n\n`
    : "";
}

/** One revision of the page with this old title, as Markdown. */
export function convertPage(plan: Plan, title: string, rendered: Rendered, tell: Tell): string {
  const body = cleanPage(withFile(plan, title, rendered.html));
  const start = frontMatter(rendered.categories);
  const redirect = redirectIn(plan.site, body, title);
  const leadsTo = redirect?.kind === "page" && destinationOf(plan, redirect, "", tell);
  if (leadsTo && "title" in leadsTo) {
    const anchor = leadsTo.anchor.replace(/[[\]|]/g, "");
    return start + redirectText(leadsTo.title).replace("]]", anchor ? `#${anchor}]]` : "]]");
  }
  if (redirect) tell("note", "it redirected out of the wiki's pages, and is now a link");
  if (rendered.fault) tell("note", rendered.fault);
  for (const element of all(body, EMBEDDED)) {
    tell("skipped", `its <${element.localName}> element, which a page cannot hold`);
    element.remove();
  }
  keepAnchors(body, plan.linkedIds.get(title));
  const markdown = toMarkdown(body, (element) =>
    element.matches("img")
      ? pictureOf(plan, element, tell)
      : destinationOf(plan, readLink(plan.site, element, title), title, tell),
  );
  return `${start}${markdown}\n`;
}
