import type { EditorView } from "@codemirror/view";
import { DAY } from "../../../core/clock.ts";
import { SAVED_DRAFT_COOKIE } from "./draft-cookie.ts";
import { field, form, part, place } from "./elements.ts";
import { replaceText } from "./text-box.ts";

const PREFIX = "hedgerow:draft:";
const KEPT = 30 * DAY;

interface Content {
  text: string;
  summary: string;
  /** Kept with the text, so that a draft from last week merges with what was saved since. */
  baseRevision: string;
}

interface Draft extends Content {
  id: string;
  time: number;
}

// Each section has a draft of its own, or one could replace the whole page. No title holds a "#".
const key = PREFIX + place.title + (form.dataset.section ? `#${form.dataset.section}` : "");

function readDraft(name: string): Draft | null {
  try {
    const draft = JSON.parse(localStorage.getItem(name) ?? "null") as Draft | null;
    return typeof draft?.text === "string" ? draft : null;
  } catch {
    return null;
  }
}

function wasSaved(id: string): boolean {
  return document.cookie.split("; ").includes(`${SAVED_DRAFT_COOKIE.name}=${id}`);
}

function dropSavedAndOld(): void {
  for (const name of Object.keys(localStorage).filter((one) => one.startsWith(PREFIX))) {
    const draft = readDraft(name);
    if (!draft || wasSaved(draft.id) || draft.time < Date.now() - KEPT)
      localStorage.removeItem(name);
  }
}

/** A form that came back from the server is newer than any draft, until it is reloaded. */
function draftMayBeNewer(): boolean {
  const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  return form.dataset.intent === undefined || navigation?.type !== "navigate";
}

/** Storage can be full or switched off. Gives false then. */
function withStorage(work: () => void): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}

/** Keeps what is typed in the browser, and brings it back when the page is next opened. */
export function keepDraft(view: EditorView): void {
  const [text, summary, base] = [field("text"), field("summary"), field("baseRevision")];
  const served: Content = {
    text: text.defaultValue,
    summary: summary.value,
    baseRevision: base.value,
  };
  // Until a conflict is settled the draft stays on its first base, so that it cannot slip over the other edit.
  const firstBase = form.querySelector<HTMLInputElement>("[name=firstRevision]")?.value;
  const isUnsaved = (): boolean => form.dataset.intent !== undefined || text.value !== served.text;
  // Undo and redo can bring back a text that was swapped in or out. Its base has to come with it.
  const baseOf = new Map<string, string>();
  let kept = true;

  const store = (): void => {
    base.value = baseOf.get(text.value) ?? base.value;
    part("outdated").hidden = base.value === served.baseRevision;
    const id = Math.random().toString(36).slice(2);
    const draft: Draft = {
      id,
      time: Date.now(),
      text: text.value,
      summary: summary.value,
      baseRevision: firstBase ?? base.value,
    };
    field("draft").value = id;
    kept = withStorage(() =>
      isUnsaved() ? localStorage.setItem(key, JSON.stringify(draft)) : localStorage.removeItem(key),
    );
  };
  const show = (content: Content, restored: boolean): void => {
    baseOf.set(text.value, base.value);
    summary.value = content.summary;
    if (content.baseRevision !== firstBase) base.value = content.baseRevision;
    baseOf.set(content.text, base.value);
    replaceText(view, content.text);
    part("restored").hidden = !restored;
  };

  withStorage(dropSavedAndOld);
  const draft = readDraft(key);
  const untouched = text.value === served.text;
  if (draft && draft.text !== served.text && untouched && draftMayBeNewer()) show(draft, true);
  store();

  form.addEventListener("input", store);
  form.addEventListener("submit", () => (kept = true));
  part("discard").addEventListener("click", () => show(served, false));
  // Back can bring the form from memory. A further edit from its old base would clash with the saved one.
  addEventListener("pageshow", ({ persisted }) => {
    if (persisted && wasSaved(field("draft").value))
      location.replace(location.pathname + location.search);
  });
  addEventListener("beforeunload", (event) => {
    if (!kept && isUnsaved()) event.preventDefault();
  });
}
