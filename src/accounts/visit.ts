import type { Settings } from "../settings/schema.ts";
import type { Backend } from "../storage/backend.ts";
import type { Editor } from "../core/editor.ts";

/** One request by a known editor. Every operation takes it first and checks rights itself. */
export interface Visit {
  backend: Backend;
  settings: Settings;
  editor: Editor;
}
