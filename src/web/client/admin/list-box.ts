import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { lintGutter, setDiagnostics, type Diagnostic } from "@codemirror/lint";
import {
  EditorView,
  highlightActiveLine,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import type { Lint, Problem } from "../../../defences/links/lint.ts";
import { takeOver } from "../take-over.ts";

const theme = EditorView.theme({
  "&": { height: "clamp(16rem, 100vh - 29rem, 40rem)", fontSize: "var(--text-sm)" },
  "&.cm-focused": { outline: "2px solid var(--color-accent)" },
  ".cm-scroller": { fontFamily: "var(--font-code)" },
  ".cm-content": { caretColor: "var(--color-heading)" },
  ".cm-placeholder": { color: "var(--color-muted)" },
  ".cm-activeLine": { background: "color-mix(in srgb, var(--color-accent) 12%, transparent)" },
  ".cm-gutters, .cm-tooltip": {
    background: "var(--color-surface)",
    color: "var(--color-muted)",
    borderColor: "var(--color-border)",
  },
});

/** A list's text in CodeMirror, which draws only the lines in view. */
export class ListBox {
  readonly #view: EditorView;

  constructor(textarea: HTMLTextAreaElement, onChange: () => void) {
    const frame = Object.assign(document.createElement("div"), { className: "list-box" });
    const label = textarea.labels[0];
    this.#view = new EditorView({
      // Only in a shadow root does CodeMirror do without the <style> that the CSP forbids.
      parent: frame.attachShadow({ mode: "open" }),
      doc: textarea.value,
      extensions: [
        [lineNumbers(), lintGutter(), highlightActiveLine(), history(), theme],
        keymap.of([...defaultKeymap, ...historyKeymap]),
        placeholder(textarea.placeholder),
        EditorView.contentAttributes.of({ "aria-label": label?.textContent ?? "", tabindex: "0" }),
        EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
      ],
    });
    takeOver(textarea, frame, this.#view);
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  set text(insert: string) {
    this.#view.dispatch({ changes: { from: 0, to: this.#view.state.doc.length, insert } });
  }

  append(line: string): void {
    const { doc } = this.#view.state;
    const gap = doc.line(doc.lines).length > 0 ? "\n" : "";
    this.#view.dispatch({ changes: { from: doc.length, insert: `${gap}${line}\n` } });
    this.#select(doc.length + gap.length, line.length);
  }

  showProblems({ errors, warnings }: Lint): void {
    const { state } = this.#view;
    const mark =
      (severity: Diagnostic["severity"]) =>
      ({ line, message }: Problem): Diagnostic => {
        const { from, to } = state.doc.line(Math.min(line, state.doc.lines));
        return { from, to, severity, message };
      };
    this.#view.dispatch(
      setDiagnostics(state, [...errors.map(mark("error")), ...warnings.map(mark("warning"))]),
    );
  }

  goTo(line: number): void {
    const { doc } = this.#view.state;
    this.#select(doc.line(Math.min(line, doc.lines)).from, 0);
    this.#view.focus();
  }

  /** Goes to a line with the text, which need not have the rule's backslashes. Gives how many have it. */
  search(query: string, { next }: { next: boolean }): number {
    const { doc, selection } = this.#view.state;
    const plain = (text: string): string => text.replace(/\\b?/g, "").toLowerCase();
    const wanted = plain(query);
    const lines = [...doc.iterLines()].flatMap((text, index) =>
      plain(text).includes(wanted) ? [index + 1] : [],
    );
    const first = doc.lineAt(selection.main.from).number + (next ? 1 : 0);
    const found = lines.find((line) => line >= first) ?? lines[0];
    if (found) this.#select(doc.line(found).from, doc.line(found).length);
    return lines.length;
  }

  #select(anchor: number, length: number): void {
    const effects = EditorView.scrollIntoView(anchor, { y: "center" });
    this.#view.dispatch({ selection: { anchor, head: anchor + length }, effects });
  }
}
