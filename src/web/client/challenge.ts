import { solveChallenge } from "altcha-lib/v1";

async function solve(form: HTMLFormElement): Promise<void> {
  const field = (name: string): HTMLInputElement =>
    form.elements.namedItem(name) as HTMLInputElement;
  const salt = `${field("ticket").value}&`;
  const work = Number(form.dataset.work);
  const solution = await solveChallenge(field("challenge").value, salt, "SHA-256", work).promise;
  field("number").value = String(solution?.number ?? "");
}

function enhance(form: HTMLFormElement, status: Element): void {
  let started = false;
  const solveAndSend = async (): Promise<void> => {
    if (started) return;
    started = true;
    status.textContent = "Checking your browser. This takes about a second.";
    // A redirect keeps the fragment of the address that was posted to.
    form.action += location.hash;
    try {
      await solve(form);
    } finally {
      // Without Web Crypto the form goes unsolved, which counts as a press of the button.
      form.submit();
    }
  };
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    void solveAndSend();
  });
  // Coming back to a page whose ticket is used, ask for the real page again.
  addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
  if (form.dataset.start === "load") void solveAndSend();
}

const form = document.querySelector("form");
const status = document.querySelector("[role=status]");
if (form && status) enhance(form, status);
