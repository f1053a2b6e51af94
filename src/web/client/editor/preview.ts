import type { EditorView } from "@codemirror/view";
import { field, part } from "./elements.ts";
import { watchLinks } from "./link-warning.ts";
import { renderText } from "./renderer.ts";

const PAUSE_MS = 150;

const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, PAUSE_MS));

function followScrolling(source: HTMLElement, pane: HTMLElement): void {
  const range = (element: HTMLElement): number => element.scrollHeight - element.clientHeight;
  source.addEventListener("scroll", () => {
    if (range(source) > 0) pane.scrollTop = (source.scrollTop / range(source)) * range(pane);
  });
}

/** Replaces only the blocks that differ, so that pictures are not loaded again at each keystroke. */
function patch(prose: HTMLElement, html: string): void {
  // This is what readers get: the renderer has already applied its allow-list.
  const { content } = Object.assign(document.createElement("template"), { innerHTML: html });
  const [old, fresh] = [Array.from(prose.childNodes), Array.from(content.childNodes)];
  const shorter = Math.min(old.length, fresh.length);
  const same = (index: number): boolean =>
    old.at(index)?.isEqualNode(fresh.at(index) ?? null) ?? false;
  let [head, tail] = [0, 0];
  while (head < shorter && same(head)) head++;
  while (head + tail < shorter && same(-1 - tail)) tail++;

  for (const node of old.slice(head, old.length - tail)) node.remove();
  const following = old[old.length - tail] ?? null;
  for (const node of fresh.slice(head, fresh.length - tail)) prose.insertBefore(node, following);
}

/** A click in the preview must not lead away from the text. */
function openLinksApart(event: MouseEvent): void {
  const link = event.target instanceof Element ? event.target.closest("a") : null;
  if (!link?.href || link.getAttribute("href")?.startsWith("#")) return;
  event.preventDefault();
  open(link.href, "_blank", "noopener");
}

/** Keeps the preview, and the warning about its links, in step with the text. */
export async function runPreview(view: EditorView): Promise<never> {
  const [section, pane, text] = [part("preview"), part("pane"), field("text")];
  const prose = pane.firstElementChild as HTMLElement;
  let live = false;
  section.hidden = false;
  pane.addEventListener("click", openLinksApart);
  followScrolling(view.scrollDOM, pane);
  // While the renderer cannot run here, the button asks the server, as it does without JavaScript.
  part("show-preview").addEventListener("click", (event) => {
    if (!live) return;
    event.preventDefault();
    pane.focus();
  });

  let shown = text.defaultValue;
  let rendered = await renderText(shown);
  const checkLinks = watchLinks(rendered?.externalLinks ?? []);
  for (;;) {
    live = rendered !== null;
    if (rendered) {
      patch(prose, rendered.html);
      prose.dir = rendered.direction;
      checkLinks(rendered.externalLinks);
    } else prose.textContent = "The live preview could not be made. Press Preview to see the page.";

    while (text.value === shown) {
      await new Promise((resolve) => text.addEventListener("input", resolve, { once: true }));
    }
    await pause();
    shown = text.value;
    rendered = await renderText(shown);
  }
}
