import { EditorView } from "@codemirror/view";
import { wikiUrl } from "../../urls.ts";
import { LIMITS, UPLOAD_TOO_LARGE } from "../../../core/limits.ts";
import { uploadPath } from "../../../core/paths.ts";
import { encodeTitle } from "../../../core/title.ts";
import { uploadMarkup } from "../../forms/upload-markup.ts";
import { shrinkPicture } from "../shrink-picture.ts";
import { part, tell } from "./elements.ts";
import { addPath } from "./paths.ts";

interface Reply {
  name?: string;
  /** Its pull request, if it was proposed. */
  url?: string;
  error?: { code: string; message: string };
}

async function put(name: string, file: File): Promise<Reply> {
  try {
    const response = await fetch(wikiUrl(`/api/files/${encodeTitle(name)}`), {
      method: "PUT",
      body: file,
    });
    return (await response.json()) as Reply;
  } catch {
    return {};
  }
}

/** Every pasted picture is called image.png, so a name that is taken gets the time added. */
async function send(file: File): Promise<Reply> {
  if (file.size > LIMITS.uploadBytes) {
    return {
      error: {
        code: "too-large",
        message: UPLOAD_TOO_LARGE,
      },
    };
  }
  const reply = await put(file.name, file);
  if (reply.error?.code !== "edit-conflict") return reply;
  return put(file.name.replace(/(\.[^.]*)?$/, `-${Date.now().toString(36)}$1`), file);
}

async function attach(view: EditorView, files: File[]): Promise<void> {
  const notice = part("upload");
  const problems: string[] = [];
  for (const file of files) {
    tell(notice, `Uploading ${file.name}…`);
    const { name, error, url } = await send(await shrinkPicture(file));
    if (url !== undefined) {
      problems.push(`${file.name} can be used once its pull request is merged: ${url}`);
      continue;
    }
    if (name === undefined) {
      problems.push(
        `${file.name} was not uploaded. ${error?.message ?? "The wiki did not answer."}`,
      );
      continue;
    }
    addPath(uploadPath(name));
    view.dispatch(view.state.replaceSelection(`${uploadMarkup(name)}\n`));
  }
  tell(notice, problems.join(" "));
  view.focus();
}

export const uploadByPasteOrDrop = EditorView.domEventHandlers({
  paste({ clipboardData }, view) {
    // Text copied from an office program comes with a picture of itself.
    if (!clipboardData?.files.length || clipboardData.types.includes("text/rtf")) return false;
    void attach(view, Array.from(clipboardData.files));
    return true;
  },
  drop({ dataTransfer, clientX: x, clientY: y }, view) {
    if (!dataTransfer?.files.length) return false;
    view.dispatch({ selection: { anchor: view.posAtCoords({ x, y }, false) } });
    void attach(view, Array.from(dataTransfer.files));
    return true;
  },
});

/** The button is there only for those who may upload. */
export function startAttachButton(view: EditorView): void {
  document.getElementById("edit:attach")?.addEventListener("click", () => {
    const chooser = part<HTMLInputElement>("file");
    chooser.value = "";
    chooser.onchange = () => void attach(view, Array.from(chooser.files ?? []));
    chooser.click();
  });
}
