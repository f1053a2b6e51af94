import {
  autocompletion,
  insertCompletionText,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import type { EditorView } from "@codemirror/view";
import { titleOfPath } from "../../../core/paths.ts";
import { place } from "./elements.ts";
import { knownPaths } from "./paths.ts";

function closeLink(view: EditorView, { label }: Completion, from: number, to: number): void {
  const after = view.state.sliceDoc(to, to + 2);
  const ending = /^[|#]/.test(after) ? "" : "]]";
  view.dispatch(
    insertCompletionText(view.state, label + ending, from, after === "]]" ? to + 2 : to),
  );
}

async function titlesFor(context: CompletionContext): Promise<CompletionResult | null> {
  const opened = context.matchBefore(/\[\[[^[\]|#]*/);
  if (!opened) return null;
  const titles = (await knownPaths()).flatMap((path) => titleOfPath(place.pagesFolder, path) ?? []);
  return {
    from: opened.from + "[[".length,
    options: titles.map((label) => ({ label, apply: closeLink })),
    validFor: /^[^[\]|#]*$/,
  };
}

/** Offers page titles after `[[`. */
export const wikilinkCompletion = autocompletion({ override: [titlesFor], icons: false });
