import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { markdownKeymap, markdownLanguage } from "@codemirror/lang-markdown";
import { searchKeymap } from "@codemirror/search";
import type { Extension } from "@codemirror/state";
import { Decoration, dropCursor, EditorView, keymap } from "@codemirror/view";
import { takeOver } from "../take-over.ts";
import { theme } from "./theme.ts";

const ownDirection = Decoration.line({ attributes: { dir: "auto" } });

/** Each line runs the way its own letters do, and the arrow keys follow it. */
const lineDirections = [
  EditorView.perLineTextDirection.of(true),
  EditorView.decorations.of(({ viewport, state: { doc } }) => {
    const [first, last] = [doc.lineAt(viewport.from).number, doc.lineAt(viewport.to).number];
    const starts = Array.from(
      { length: last - first + 1 },
      (_, index) => doc.line(first + index).from,
    );
    return Decoration.set(starts.map((start) => ownDirection.range(start)));
  }),
];

export function replaceText(view: EditorView, text: string): void {
  view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } });
}

/**
 * Puts CodeMirror in the place of a textarea. A hidden copy of the textarea holds the text and
 * fires `input`, so the form is sent just as it is without JavaScript.
 */
export function mountTextBox(plain: HTMLTextAreaElement, extensions: Extension[]): EditorView {
  const box = Object.assign(document.createElement("div"), { className: "edit-box" });
  // The original leaves the page, so that a tool which was about to type into it looks again.
  const textarea = Object.assign(plain.cloneNode(true) as HTMLTextAreaElement, { hidden: true });
  const view = new EditorView({
    // In a shadow root CodeMirror adopts its style sheet. Elsewhere it needs a <style>, which the CSP forbids.
    parent: box.attachShadow({ mode: "open" }),
    doc: plain.value,
    extensions: [
      extensions,
      history(),
      dropCursor(),
      markdownLanguage,
      keymap.of([...markdownKeymap, ...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      theme,
      EditorView.lineWrapping,
      lineDirections,
      EditorView.contentAttributes.of({
        "aria-label": plain.labels[0]?.textContent ?? "",
        spellcheck: "true",
        tabindex: "0",
      }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (!docChanged) return;
        textarea.value = state.doc.toString();
        textarea.dispatchEvent(new Event("input", { bubbles: true }));
      }),
    ],
  });
  // A browser that restores a form, or an extension, writes to the textarea itself.
  textarea.addEventListener("input", () => {
    if (textarea.value !== view.state.doc.toString()) replaceText(view, textarea.value);
  });
  takeOver(plain, box, view);
  box.before(textarea);
  return view;
}
