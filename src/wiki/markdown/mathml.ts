import { Parser } from "htmlparser2";
import temml from "temml";
import type { Formula } from "./document.ts";
import { escapeHtml } from "./tokens.ts";

const words = (list: string): Set<string> => new Set(list.split(/\s+/));

const ELEMENTS = words(`math semantics annotation menclose mfrac mi mmultiscripts mn mo mover
  mpadded mphantom mprescripts mroot mrow ms mspace msqrt mstyle msub msubsup msup mtable mtd mtext
  mtr munder munderover none`);
/** None can hold an address, a style or an id, so a formula can neither link nor load anything. */
const ATTRIBUTES = words(`accent accentunder class columnalign columnspan depth display displaystyle
  encoding fence form height largeop linebreak linethickness lspace mathbackground mathcolor mathsize
  mathvariant maxsize minsize movablelimits notation rowspan rspace scriptlevel separator stretchy
  symmetric voffset width`);

/** The Content-Security-Policy forbids `style`, so the styles that carry meaning become classes. */
const CLASSES: [declaration: RegExp, name: string][] = [
  [/border(?:-top)?:/, "rule-top"],
  [/border(?:-bottom)?:/, "rule-bottom"],
  [/border(?:-left)?:/, "rule-left"],
  [/border(?:-right)?:/, "rule-right"],
  [/padding-left:0(?:em|pt)?;/, "flush-left"],
  [/padding-right:0(?:em|pt)?;/, "flush-right"],
  [/font-weight:bold/, "bold"],
  [/text-align: ?left/, "tml-left"],
  [/width:100%/, "full-width"],
  [/scaleX\(-1\)/, "mirrored"],
];

function startTag(name: string, { style = "", ...given }: Record<string, string>): string {
  const classes = CLASSES.filter(([declaration]) => declaration.test(style)).map(([, one]) => one);
  const attributes = {
    mathcolor: /(?:^|;)color:(#?\w+)/.exec(style)?.[1],
    ...given,
    class: [given.class ?? "", ...classes].join(" ").trim(),
  };
  const written = Object.entries(attributes).map(([key, value]) =>
    value && ATTRIBUTES.has(key) ? ` ${key}="${escapeHtml(value)}"` : "",
  );
  return `<${name}${written.join("")}>`;
}

/** Writes Temml's output again from an allow-list, so that a page's safety does not rest on it. */
function allowedPart(mathml: string): string {
  let kept = "";
  const known = (name: string): string => (ELEMENTS.has(name) ? name : "mrow");
  const parser = new Parser(
    {
      onopentag: (name, attributes) => (kept += startTag(known(name), attributes)),
      ontext: (text) => (kept += escapeHtml(text)),
      onclosetag: (name) => (kept += `</${known(name)}>`),
    },
    { xmlMode: true },
  );
  parser.end(mathml);
  return kept;
}

/** Null for a formula that is not valid TeX. */
export function toMathml({ tex, display }: Formula): string | null {
  try {
    const mathml = temml.renderToString(tex, {
      displayMode: display,
      annotate: true,
      throwOnError: true,
      maxSize: [20, 200],
    });
    return allowedPart(mathml);
  } catch {
    // Besides its own errors, Temml overflows the stack on deep nesting.
    return null;
  }
}
