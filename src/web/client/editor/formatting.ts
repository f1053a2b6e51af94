import { startCompletion } from "@codemirror/autocomplete";
import { keymap, type Command, type EditorView } from "@codemirror/view";

/** Puts marks around the selection, or takes them away if they are there. */
function wrap(open: string, close = open): Command {
  return (view) => {
    const { state } = view;
    const { from, to } = state.selection.main;
    const [start, end] = [from - open.length, to + close.length];
    const wrapped =
      start >= 0 && state.sliceDoc(start, from) === open && state.sliceDoc(to, end) === close;
    const shift = wrapped ? -open.length : open.length;
    view.dispatch({
      changes: wrapped
        ? [
            { from: start, to: from },
            { from: to, to: end },
          ]
        : [
            { from, insert: open },
            { from: to, insert: close },
          ],
      selection: { anchor: from + shift, head: to + shift },
    });
    return true;
  };
}

/** Starts each selected line with a mark, or takes it away if they all have it. */
function prefix(mark: string): Command {
  return (view) => {
    const { doc, selection } = view.state;
    const [first, last] = [
      doc.lineAt(selection.main.from).number,
      doc.lineAt(selection.main.to).number,
    ];
    const lines = Array.from({ length: last - first + 1 }, (_, index) => doc.line(first + index));
    const marked = lines.every(({ text }) => text.startsWith(mark));
    const changes = view.state.changes(
      lines.map(({ from }) => (marked ? { from, to: from + mark.length } : { from, insert: mark })),
    );
    view.dispatch({ changes, selection: selection.map(changes, 1) });
    return true;
  };
}

const FORMATS = {
  bold: wrap("**"),
  italic: wrap("_"),
  heading: prefix("## "),
  list: prefix("- "),
  code: wrap("`"),
  wikilink: (view) => wrap("[[", "]]")(view) && startCompletion(view),
  link: wrap("[", "](https://)"),
} satisfies Record<string, Command>;

export const formattingKeys = keymap.of([
  { key: "Mod-b", run: FORMATS.bold },
  { key: "Mod-i", run: FORMATS.italic },
]);

export function startToolbar(toolbar: HTMLElement, view: EditorView): void {
  for (const [name, format] of Object.entries(FORMATS)) {
    toolbar.querySelector(`[data-format="${name}"]`)?.addEventListener("click", () => {
      view.focus();
      format(view);
    });
  }
  toolbar.hidden = false;
}
