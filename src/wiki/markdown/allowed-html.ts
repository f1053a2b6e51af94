const words = (list: string): Set<string> => new Set(list.split(" "));

export const HEADINGS = words("h1 h2 h3 h4 h5 h6");
export const VOID = words("br col hr img input wbr");

/** A browser ends an open paragraph at each of these. */
export const BLOCKS = new Set([
  ...HEADINGS,
  ...words("blockquote dd details div dl dt figcaption figure hr li ol p pre section summary"),
  ...words("table ul"),
]);

/** Elements that only stand directly inside one of these. */
export const PARENTS = new Map([
  ["li", words("ul ol")],
  ...["dt", "dd"].map((name) => [name, words("dl")] as const),
  ...["rt", "rp"].map((name) => [name, words("ruby")] as const),
  ...["caption", "colgroup", "thead", "tbody", "tfoot"].map(
    (name) => [name, words("table")] as const,
  ),
  ["col", words("colgroup table")],
  ["tr", words("thead tbody tfoot table")],
  ...["td", "th"].map((name) => [name, words("tr thead tbody tfoot table")] as const),
]);

/** These hold rows and cells, and nothing else. */
export const TABLE_FRAME = words("table colgroup thead tbody tfoot tr");

const ALLOWED = new Set([
  ...BLOCKS,
  ...PARENTS.keys(),
  ...words("a abbr b bdi bdo br cite code del dfn em i img ins kbd mark q ruby s samp small span"),
  ...words("strong sub sup time u var wbr"),
]);

const MODERN = new Map([
  ["center", "div"],
  ["strike", "s"],
  ["tt", "code"],
]);

/** HTML that a page may not use. Any other name in angle brackets, like `List<T>`, is prose. */
export const REFUSED = new Set([
  ...words("address applet area article aside audio base big body button canvas dialog embed"),
  ...words("fieldset font footer form frame frameset head header html iframe input label legend"),
  ...words("link main map marquee math menu meta nav noembed noframes noscript object optgroup"),
  ...words("option picture plaintext script select slot source style svg template textarea title"),
  ...words("track video xmp"),
]);

const ANY = /^/;
const NUMBER = /^\d{1,3}$/;
const SIZE = /^\d{1,4}(?:%|px)?$/;

/** `href`, `src` and `id` have their own checks. There is no `class`, `style` or `name`. */
const ATTRIBUTES = new Map<string, { value: RegExp; on?: Set<string> }>([
  ["title", { value: ANY }],
  ["lang", { value: /^[a-z0-9-]{2,35}$/i }],
  ["dir", { value: /^(?:ltr|rtl|auto)$/i }],
  ["align", { value: /^(?:left|center|right)$/i }],
  ["valign", { value: /^(?:top|middle|bottom)$/i, on: words("td th tr") }],
  ["alt", { value: ANY, on: words("img") }],
  ["width", { value: SIZE, on: words("img td th col") }],
  ["height", { value: SIZE, on: words("img") }],
  ["colspan", { value: NUMBER, on: words("td th") }],
  ["rowspan", { value: NUMBER, on: words("td th") }],
  ["span", { value: NUMBER, on: words("col colgroup") }],
  ["scope", { value: /^(?:row|col)(?:group)?$/i, on: words("th") }],
  ["start", { value: /^-?\d{1,9}$/, on: words("ol") }],
  ["type", { value: /^[1ai]$/i, on: words("ol") }],
  ["reversed", { value: ANY, on: words("ol") }],
  ["open", { value: ANY, on: words("details") }],
  ["datetime", { value: ANY, on: words("time ins del") }],
]);

/** The element to write for a tag in a page, or null if there is none. */
export function allowedElement(tag: string): string | null {
  return ALLOWED.has(tag) ? tag : (MODERN.get(tag) ?? null);
}

export function isAllowedAttribute(element: string, name: string, value: string): boolean {
  const rule = ATTRIBUTES.get(name);
  return rule !== undefined && (rule.on?.has(element) ?? true) && rule.value.test(value);
}
