import { counted } from "../../../core/counted.ts";
import { decodeFile } from "../../../core/decode-text.ts";
import type { ListName } from "../../../core/paths.ts";
import type { Matching } from "../../../defences/links/matcher.ts";
import { fetchImpact, fetchList, fetchOtherLists, putList } from "./list-api.ts";
import { ListBox } from "./list-box.ts";
import { part, showImpact, showProblems, showResult, showVerdicts } from "./list-panels.ts";
import type { Answer, Question } from "./list-worker.ts";

const CHECK_AFTER_MS = 200;
const IMPACT_AFTER_MS = 1000;

const root = document.querySelector<HTMLElement>("[data-list]");
const { name, matching, sources } = JSON.parse(root?.dataset.list ?? "{}") as {
  name: ListName;
  matching: Matching;
  sources: string[];
};
const form = part<HTMLFormElement>("form");
const input = (field: string): HTMLInputElement =>
  form.elements.namedItem(field) as HTMLInputElement;
const tester = part<HTMLTextAreaElement>("tester");
const worker = new Worker(new URL("./list-worker.ts", import.meta.url), { type: "module" });

let saved = part<HTMLTextAreaElement>("text").defaultValue.replace(/\r\n?/g, "\n");
let others: Record<string, string> | undefined;
let impactOf = "";
let questions = 0;
const timers = new Map<() => unknown, number>();
const box = new ListBox(part("text"), () => afterPause(check, CHECK_AFTER_MS));

function showFault(error: unknown): void {
  showResult("error", error instanceof Error ? error.message : String(error));
}

function afterPause(work: () => Promise<void>, delay: number): void {
  clearTimeout(timers.get(work));
  timers.set(
    work,
    window.setTimeout(() => work().catch(showFault), delay),
  );
}

async function check(): Promise<void> {
  const subjects = tester.value
    .split(name === "text-blacklist" ? "\n" : /\s+/)
    .filter((subject) => subject.trim());
  if (subjects.length > 0) others ??= await fetchOtherLists(name, sources);
  questions++;
  worker.postMessage({
    name,
    matching,
    text: box.text,
    saved,
    subjects,
    others: others ?? {},
  } satisfies Question);
}

async function checkImpact(): Promise<void> {
  const rules = impactOf;
  const impact = rules ? await fetchImpact(rules.split("\n")) : null;
  if (rules === impactOf) showImpact(impact);
}

worker.addEventListener(
  "message",
  ({ data: { lint, verdicts, newRules } }: MessageEvent<Answer>) => {
    // An answer to a question that has been asked again describes older text.
    if (--questions > 0) return;
    box.showProblems(lint);
    showProblems(lint, (line) => box.goTo(line));
    showVerdicts(verdicts);
    if (name !== "spam-blacklist" || impactOf === newRules.join("\n")) return;
    impactOf = newRules.join("\n");
    afterPause(checkImpact, impactOf ? IMPACT_AFTER_MS : 0);
  },
);

async function save(): Promise<void> {
  const { text } = box;
  showResult("info", "Saving…");
  const warnings = await putList(name, text, {
    baseRevision: input("baseRevision").value,
    summary: input("summary").value,
  });
  const now = await fetchList(name);
  // If typing went on meanwhile, the old base lets the next save merge it.
  if (box.text === text) {
    if (now.text !== text) box.text = now.text;
    input("baseRevision").value = now.revision;
  }
  saved = now.text;
  input("summary").value = "";
  const result =
    now.text === text
      ? "Saved. The list is in force."
      : "Saved, together with changes that someone else made meanwhile.";
  // Warnings about one rule stay in their panel. One about the whole list would be gone by now.
  const notes = warnings.filter((warning) => warning.text === "").map(({ message }) => message);
  showResult("success", [result, ...notes].join(" "));
  await check();
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  save().catch(showFault);
});

// With unsaved text, the new rule joins it: leaving the page to save the rule would lose the rest.
document.getElementById("list:add")?.addEventListener("submit", (event) => {
  if (box.text === saved) return;
  event.preventDefault();
  void import("../../../defences/links/rule-writer.ts").then(
    ({ ruleForDomain, whitelistRuleFor }) => {
      const link = part("add").querySelector("input")?.value.trim() ?? "";
      const rule = (name === "spam-blacklist" ? ruleForDomain : whitelistRuleFor)(
        link.includes("//") ? link : `https://${link}`,
      );
      if (rule) box.append(rule);
      showResult(
        rule ? "info" : "error",
        rule
          ? "The rule is in your text. Save the list to put it in force."
          : "That is not a link or a domain.",
      );
    },
  );
});

const search = part<HTMLInputElement>("search");
function find(next: boolean): void {
  if (search.value)
    showResult(
      "info",
      `${counted(box.search(search.value, { next }), "line")} found. Enter goes to the next.`,
    );
}
search.addEventListener("input", () => find(false));
search.addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  event.preventDefault();
  find(true);
});

const upload = part<HTMLInputElement>("upload");
upload.addEventListener("change", () => {
  upload.files?.[0]?.arrayBuffer().then((bytes) => {
    const { text, guess } = decodeFile(new Uint8Array(bytes));
    box.text = text;
    showResult(
      "info",
      `The file is loaded. Save the list to put it in force. ${guess?.message ?? ""}`.trim(),
    );
  }, showFault);
});

tester.addEventListener("input", () => afterPause(check, CHECK_AFTER_MS));
addEventListener("beforeunload", (event) => box.text !== saved && event.preventDefault());
for (const element of document.querySelectorAll<HTMLElement>("[data-needs-script]"))
  element.hidden = false;
afterPause(check, 0);
