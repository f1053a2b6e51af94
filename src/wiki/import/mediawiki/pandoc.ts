import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { encodeTitle } from "../../../core/title.ts";
import { decodeLeniently } from "../../markdown/targets.ts";
import { escapeHtml } from "../../markdown/tokens.ts";
import { mediaWikiIds } from "../../mediawiki-anchors.ts";
import { all, HEADINGS, lineOf, parseHtml } from "./html/dom.ts";
import { capitalized, prepareWikitext, templatesIn } from "./prepare-wikitext.ts";
import { ImportStopped, type Rendered, type Site } from "./source.ts";
import { splitNamespace } from "./titles.ts";

const ARGUMENTS = ["--from=mediawiki", "--to=html", "--mathjax", "--no-highlight", "--wrap=none"];
/** The keyword is translated, and a list item never follows its `#` with a bare word and a link. */
const REDIRECT = /^\s*#(?:REDIRECT|\p{Lu}{5,}|(?:\P{ASCII})+|Weiterleitung)\s*:?\s*\[\[([^\]|]+)/u;

interface Place {
  site: Site;
  title: string;
  titles: Set<string>;
  pandocVersion: number;
}

function pandoc(args: string[], input: string): Promise<{ stdout: string }> {
  const running = promisify(execFile)("pandoc", args, { maxBuffer: 2 ** 26, timeout: 60_000 });
  // If pandoc ends before it has read everything, its exit status says why.
  running.child.stdin?.on("error", () => {}).end(input);
  return running;
}

/** Gives its major version. */
export async function requirePandoc(): Promise<number> {
  const { stdout } = await pandoc(["--version"], "").catch(() => {
    throw new ImportStopped(
      "converting a dump needs pandoc. Install it (apt install pandoc, brew install pandoc, or see pandoc.org/installing.html), or give the address of the wiki's api.php",
    );
  });
  return Number(/\d+/.exec(stdout)?.[0]);
}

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

/** Renders wikitext without its templates, as HTML in which links look like MediaWiki's own. */
export async function renderWikitext(wikitext: string, place: Place): Promise<Rendered> {
  const { text, categories } = prepareWikitext(wikitext, place.site, place.pandocVersion < 3);
  const redirect = REDIRECT.exec(wikitext.replace(/^\s*#redirect/i, "#REDIRECT"))?.[1];
  if (redirect) {
    const link = `<a href="${escapeHtml(addressOf(redirect, place))}">${escapeHtml(redirect)}</a>`;
    return { html: `<ul class="redirectText"><li>${link}</ul>`, categories, lostTemplates: [] };
  }
  const converted = await pandoc(ARGUMENTS, text).catch(() => null);
  if (!converted) {
    const fault = "pandoc cannot read it, so it is shown as wikitext";
    return { html: `<pre>${escapeHtml(wikitext)}</pre>`, categories, lostTemplates: [], fault };
  }
  const body = parseHtml(converted.stdout);
  for (const link of all(body, "a[title=wikilink], a.wikilink")) {
    const target = decodeLeniently(link.getAttribute("href") ?? "");
    link.setAttribute("href", addressOf(target, place));
    link.setAttribute("title", target);
  }
  for (const image of all(body, "img")) {
    const name = decodeLeniently(image.getAttribute("src") ?? "");
    image.setAttribute("src", encodeURIComponent(capitalized(name)));
  }
  const headings = all(body, HEADINGS);
  const ids = mediaWikiIds(headings.map(lineOf));
  for (const [index, heading] of headings.entries()) heading.id = ids[index] ?? "";
  return { html: body.innerHTML, categories, lostTemplates: templatesIn(wikitext) };
}
