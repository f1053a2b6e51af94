import { inert } from "../../storage/commit-message.ts";
import type { Draft } from "../draft.ts";

const TITLE_CHARACTERS = 200;

/** GitHub neither formats an indented block nor finds mentions, links or orders in it. */
function quoted(text: string): string {
  return `    ${inert(text)}`;
}

/** The title and description of a pull request. The title is its commit's subject, which is inert. */
export function wordsFor(draft: Draft, commitMessage: string): { title: string; body: string } {
  const [subject = ""] = commitMessage.split("\n", 1);
  const paragraphs = [
    `Proposed through Hedgerow by ${draft.anonymous ? "an anonymous editor" : "the account"}:`,
    quoted(draft.author),
    ...(draft.summary ? ["Their summary:", quoted(draft.summary)] : []),
    "They do not see comments made here. Merging tells Hedgerow's vandal model that the change is good, and closing tells it that the change is bad.",
  ];
  return {
    title: Array.from(subject).slice(0, TITLE_CHARACTERS).join(""),
    body: paragraphs.join("\n\n"),
  };
}
