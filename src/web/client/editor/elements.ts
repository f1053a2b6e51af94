/** The parts of the edit form, by the ids that src/web/layouts/edit.astro gives them. */
export function part<T extends HTMLElement = HTMLElement>(name: string): T {
  const element = document.getElementById(`edit:${name}`);
  if (!element) throw new Error(`The edit form has no ${name}.`);
  return element as T;
}

export const form = part<HTMLFormElement>("form");

export function field(name: string): HTMLInputElement {
  return form.elements.namedItem(name) as HTMLInputElement;
}

export const place = {
  title: form.dataset.title ?? "",
  pagesFolder: form.dataset.pagesFolder ?? "",
  withTitle: "withTitle" in form.dataset,
  mdx: form.elements.namedItem("mdx") !== null,
};

/** Shows a message in one of the form's notices, as text. An empty one hides the notice. */
export function tell(notice: HTMLElement, message: string): void {
  // A screen reader would read an unchanged message again.
  if (notice.textContent !== message) notice.textContent = message;
  notice.hidden = message === "";
}
