/** Makes each `aria-keyshortcuts` on the page work, except while someone is typing. */
addEventListener("keydown", (event) => {
  const typing =
    event.target instanceof Element &&
    event.target.matches("textarea, select, input:not([type=checkbox])");
  if (typing || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
  const keys = event.shiftKey ? `Shift+${event.key.toUpperCase()}` : event.key.toLowerCase();
  const control = document.querySelector<HTMLElement>(`[aria-keyshortcuts="${CSS.escape(keys)}"]`);
  if (!control) return;
  event.preventDefault();
  control.click();
});

const current = document.querySelector<HTMLElement>(".review-queue [aria-current]");
current?.parentElement?.scrollTo({ top: current.offsetTop - current.offsetHeight });
