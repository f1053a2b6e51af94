/** Improves the edit form, which works without any of this. */
import { keymap } from "@codemirror/view";
import { wikilinkCompletion } from "./completion.ts";
import { keepDraft } from "./draft.ts";
import { form, part } from "./elements.ts";
import { formattingKeys, startToolbar } from "./formatting.ts";
import { runPreview } from "./preview.ts";
import { mountTextBox } from "./text-box.ts";
import { startAttachButton, uploadByPasteOrDrop } from "./upload.ts";

function save(): boolean {
  form.requestSubmit();
  return true;
}

const view = mountTextBox(part<HTMLTextAreaElement>("text"), [
  keymap.of([{ key: "Mod-Enter", run: save }]),
  formattingKeys,
  wikilinkCompletion,
  uploadByPasteOrDrop,
]);
keepDraft(view);
startToolbar(part("toolbar"), view);
startAttachButton(view);
void runPreview(view);
