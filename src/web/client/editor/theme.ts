import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";

// Design tokens reach into the shadow root, so light and dark follow the rest of the page.
const frame = EditorView.theme({
  "&": { height: "100%", fontSize: "var(--text-sm)" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--font-code)", lineHeight: "1.6" },
  ".cm-content": { padding: "var(--space-2) 0", caretColor: "var(--color-heading)" },
  ".cm-line": { padding: "0 var(--space-3)" },
  ".cm-dropCursor": { borderColor: "var(--color-heading)" },
  ".cm-tooltip, .cm-panels": {
    borderColor: "var(--color-border)",
    background: "var(--color-surface)",
    color: "var(--color-text)",
  },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": { fontFamily: "var(--font-text)" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "var(--space-1) var(--space-3)" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]": {
    background: "var(--color-accent)",
    color: "var(--color-on-accent)",
  },
  ".cm-textfield, .cm-button": {
    border: "1px solid var(--color-control)",
    background: "var(--color-raised)",
    color: "inherit",
    fontSize: "var(--text-xs)",
  },
  ".cm-panel.cm-search [name=close]": { color: "inherit" },
  ".cm-searchMatch": { background: "var(--color-highlight)" },
});

const markup = HighlightStyle.define([
  { tag: tags.heading, color: "var(--color-heading)", fontWeight: "700" },
  { tag: tags.strong, fontWeight: "700" },
  { tag: tags.emphasis, fontStyle: "italic" },
  { tag: tags.strikethrough, textDecoration: "line-through" },
  { tag: [tags.link, tags.url], color: "var(--color-accent)" },
  { tag: tags.monospace, color: "var(--code-number)" },
  { tag: [tags.processingInstruction, tags.quote, tags.comment], color: "var(--color-muted)" },
]);

export const theme = [frame, syntaxHighlighting(markup)];
