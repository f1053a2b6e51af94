const OPENING = /^\ufeff?(---|\+\+\+)[ \t]*(?:\r\n?|\n)/;
const YAML = {
  closing: /^(?:---|\.\.\.)[ \t]*(?:\r\n?|\n|$)/m,
  field: /^\{|^[^:]{1,200}:(?:\s|$)/,
};
const TOML = { closing: /^\+\+\+[ \t]*(?:\r\n?|\n|$)/m, field: /^\[|^[^=]{1,200}=/ };

/**
 * Front matter is only ever cut off, never interpreted, so it can set nothing. A fence that is
 * not closed, or that holds prose in place of fields, is ordinary Markdown.
 */
export function splitFrontMatter(text: string): { frontMatter: string; body: string } {
  const none = { frontMatter: "", body: text.replace(/^\ufeff/, "") };
  const opening = OPENING.exec(text);
  if (!opening) return none;
  const syntax = opening[1] === "---" ? YAML : TOML;
  const rest = text.slice(opening[0].length);
  const closing = syntax.closing.exec(rest);
  if (!closing) return none;
  const block = rest.slice(0, closing.index);
  const firstLine = /^[^\s#].*/m.exec(block)?.[0];
  // Lines that start with # are comments, unless a blank line sets them off as headings.
  const holdsFields =
    firstLine === undefined ? !/\n\r?\n|\r\r/.test(block) : syntax.field.test(firstLine);
  if (!holdsFields) return none;
  const end = opening[0].length + closing.index + closing[0].length;
  return { frontMatter: text.slice(0, end), body: text.slice(end) };
}
