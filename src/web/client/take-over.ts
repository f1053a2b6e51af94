import { EditorSelection } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

/**
 * Shows CodeMirror's `frame` in the place of a textarea whose text it already has. On a slow
 * connection someone may be typing there, so the selection and the focus move over too.
 */
export function takeOver(textarea: HTMLTextAreaElement, frame: Element, view: EditorView): void {
  const { selectionStart: start, selectionEnd: end } = textarea;
  const [anchor, head] = textarea.selectionDirection === "backward" ? [end, start] : [start, end];
  const wasFocused = document.activeElement === textarea;
  for (const label of Array.from(textarea.labels)) {
    label.removeAttribute("for");
    label.addEventListener("click", () => view.focus());
  }
  textarea.replaceWith(frame);
  view.dispatch({
    selection: EditorSelection.single(anchor, head),
    effects: wasFocused ? EditorView.scrollIntoView(head) : [],
  });
  if (wasFocused) view.focus();
}
