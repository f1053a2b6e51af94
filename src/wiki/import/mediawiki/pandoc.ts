import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { encodeTitle } from "../../../core/title.ts";
import { decodeLeniently } from "../../markdown/targets.ts";
import { escapeHtml } from "../../markdown/tokens.ts";
import { all, parseHtml } from "./html/dom.ts";
import { ImportStopped, NAMESPACE, type Rendered, type Site } from "./source.ts";
import { splitNamespace } from "./titles.ts";

const ARGUMENTS = ["--from=mediawiki", "--to=html", "--mathjax", "--no-highlight", "--wrap=none"];
const LITERAL = /<(nowiki|pre|source|syntaxhighlight|math)\b[^>]*(?<!\/)>[^]*?<\/\1>|<!--[^]*?-->/;
const LINK = /\[\[([^[\]|\n]+)(\|[^[\]\n]*)?\]\]/;
const TEMPLATE = /(?<!\{)\{\{(?!\{)\s*(#\w+|[^{}|\n]+)/g;
/** The keyword is translated, and a list item never follows its `#` with a bare word and a link. */
const REDIRECT = /^\s*#(?:REDIRECT|\p{Lu}{5,}|(?:\P{ASCII})+|Weiterleitung)\s*:?\s*\[\[([^\]|]+)/u;

interface Place {
  site: Site;
  title: string;
  titles: Set<string>;
}

function pandoc(args: string[], input: string): Promise<{ stdout: string }> {
  const running = promisify(execFile)("pandoc", args, { maxBuffer: 2 ** 26, timeout: 60_000 });
  // If pandoc ends before it has read everything, its exit status says why.
  running.child.stdin?.on("error", () => {}).end(input);
  return running;
}

export async function requirePandoc(): Promise<void> {
  await pandoc(["--version"], "").catch(() => {
    throw new ImportStopped(
      "converting a dump needs pandoc. Install it (apt install pandoc, brew install pandoc, or see pandoc.org/installing.html), or give the address of the wiki's api.php",
    );
  });
}

const capitalized = (name: string): string => name.replace(/^./u, (first) => first.toUpperCase());

/** The address that MediaWiki would give a link that is written as `target`. */
function addressOf(target: string, { site, title, titles }: Place): string {
  const [written = "", ...anchor] = target.replaceAll("_", " ").split("#");
  const fragment = anchor.length > 0 ? `#${anchor.join("#").trim().replaceAll(" ", "_")}` : "";
  const name = written.trim().replace(/^:/, "");
  if (name === "") return fragment;
  const whole = name.startsWith("/") ? title + name.replace(/\/$/, "") : name;
  const { namespace, rest } = splitNamespace(site, whole);
  const prefix = namespace === 0 ? "" : `${site.namespaces.get(namespace)?.[0]}:`;
  const found = titles.has(prefix + rest) ? rest : capitalized(rest);
  return `${site.script}?title=${encodeTitle(prefix + found)}${fragment}`;
}

/** Takes out the categories, and puts files under the English name that pandoc knows. */
function prepare(wikitext: string, site: Site, categories: Set<string>): string {
  const pattern = new RegExp(`${LITERAL.source}|${LINK.source}|__[A-Z]+__`, "g");
  return wikitext.replace(pattern, (whole, _tag, target?: string, options: string = "") => {
    if (target === undefined) return whole.startsWith("__") ? "" : whole;
    const { namespace, rest } = splitNamespace(site, target.trim());
    if (namespace === NAMESPACE.file) return `[[File:${rest}${options}]]`;
    if (namespace !== NAMESPACE.category) return whole;
    categories.add(capitalized(rest.replaceAll("_", " ")));
    return "";
  });
}

/** Renders wikitext without its templates, as HTML in which links look like MediaWiki's own. */
export async function renderWikitext(wikitext: string, place: Place): Promise<Rendered> {
  const found = new Set<string>();
  const prepared = prepare(wikitext, place.site, found);
  const categories = [...found];
  const redirect = REDIRECT.exec(wikitext.replace(/^\s*#redirect/i, "#REDIRECT"))?.[1];
  if (redirect) {
    const link = `<a href="${escapeHtml(addressOf(redirect, place))}">${escapeHtml(redirect)}</a>`;
    return { html: `<ul class="redirectText"><li>${link}</ul>`, categories, lostTemplates: [] };
  }
  const converted = await pandoc(ARGUMENTS, prepared).catch(() => null);
  if (!converted) {
    const fault = "pandoc cannot read it, so it is shown as wikitext";
    return { html: `<pre>${escapeHtml(wikitext)}</pre>`, categories, lostTemplates: [], fault };
  }
  const body = parseHtml(converted.stdout);
  for (const link of all(body, "a[title=wikilink], a.wikilink")) {
    link.setAttribute("href", addressOf(decodeLeniently(link.getAttribute("href") ?? ""), place));
  }
  for (const image of all(body, "img")) {
    const name = decodeLeniently(image.getAttribute("src") ?? "");
    image.setAttribute("src", encodeURIComponent(capitalized(name)));
  }
  for (const heading of all(body, "h1, h2, h3, h4, h5, h6")) {
    heading.id = heading.textContent.trim().replace(/\s+/g, "_");
  }
  const calls = wikitext.replace(new RegExp(LITERAL, "g"), "").matchAll(TEMPLATE);
  const names = Array.from(calls, ([, name = ""]) => capitalized(name.trim().replaceAll("_", " ")));
  return { html: body.innerHTML, categories, lostTemplates: [...new Set(names)] };
}
