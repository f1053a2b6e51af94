import { listPath, pagePath, SETTINGS_PATH } from "../core/paths.ts";
import { authorOf, formatMessage } from "../storage/commit-message.ts";
import type { ContentStore, FileWrite } from "../storage/content-store.ts";
import { isPlaceholder, PLACEHOLDER } from "../storage/placeholder.ts";

const HOME = `Welcome to your wiki. Anyone can edit it, and every change is a commit in git.

## First steps

- Try an edit in the [[Sandbox]].
- See what a page can hold in [[Formatting]].
- Follow a link to a page that does not exist, such as [[My first page]], to create it.

## If this wiki is yours

[Sign in](/login) with your admin token, under "I run this wiki", then replace this page with your own.
`;

const FORMATTING = `Pages are written in Markdown.

## Text

| You type | You get |
| --- | --- |
| \`**bold**\` | **bold** |
| \`*italic*\` | *italic* |
| \`~~struck~~\` | ~~struck~~ |

Start a line with \`##\` for a heading, \`-\` for a list item and \`>\` for a quotation.

## Links

Put a title in double brackets to link to a page: \`[[Sandbox]]\` gives [[Sandbox]], and
\`[[Home|the front page]]\` gives [[Home|the front page]]. A slash in a title makes a folder.

Link to another site with \`[label](address)\`. Links that you add are checked against the wiki's
spam blacklist when you save.

## Code

\`\`\`js
const greeting = "Hello";
\`\`\`
`;

const SANDBOX = `This page is for trying things out. Change whatever you like: nothing is ever lost, because
the history keeps every revision.

See [[Formatting]] for what you can write.
`;

const SPAM_BLACKLIST = String.raw`# An edit is refused when it adds a link that matches a rule here.
# One rule a line: a fragment of a regular expression, as in MediaWiki's SpamBlacklist.

# Link shorteners hide where a link leads, and so get around every other rule.
\bbit\.ly\b
\bcutt\.ly\b
\bis\.gd\b
\brebrand\.ly\b
\bshorturl\.at\b

# A reserved name, for trying the filter out.
\bspam\.example\b
`;

const SPAM_WHITELIST = `# A link that matches a rule here is allowed, whatever a blacklist says.
`;

/** What a new wiki begins with, by path in the content repository. */
export const STARTER_FILES: Record<string, string> = {
  [pagePath("pages", "Home")]: HOME,
  [pagePath("pages", "Formatting")]: FORMATTING,
  [pagePath("pages", "Sandbox")]: SANDBOX,
  [listPath("spam-blacklist")]: SPAM_BLACKLIST,
  [listPath("spam-whitelist")]: SPAM_WHITELIST,
  [SETTINGS_PATH]: "{}\n",
};

function starterWrite([path, text]: [string, string]): FileWrite {
  return { path, expected: null, content: new TextEncoder().encode(text) };
}

/** What is left to write when a fault came between the placeholder's commit and the real one. */
async function unfinishedWrites(content: ContentStore, head: string): Promise<FileWrite[]> {
  const file = await content.read(PLACEHOLDER.path, head);
  if (!file || !isPlaceholder(file)) return [];
  const [made] = await content.history({ path: file.path, from: head, limit: 1 });
  if (made?.message !== PLACEHOLDER.message || made.parent !== null) return [];
  const writes: FileWrite[] = [{ path: file.path, expected: file.blob, content: null }];
  for (const write of Object.entries(STARTER_FILES).map(starterWrite)) {
    // Someone may have written this file since, or removed it.
    const past = await content.history({ path: write.path, from: head, limit: 1 });
    if (past.length === 0) writes.unshift(write);
  }
  return writes;
}

/**
 * Fills an empty repository, or finishes doing so. It does nothing to one that someone else began.
 * Of two callers at once, one commit is stale.
 */
export async function setUpEmptyRepository(content: ContentStore, now: number): Promise<void> {
  const head = await content.head();
  const writes = head
    ? await unfinishedWrites(content, head)
    : Object.entries(STARTER_FILES).map(starterWrite);
  if (writes.length === 0) return;
  const paths = writes.filter((write) => write.content).map(({ path }) => path);
  const note = { action: "set-up", summary: "", paths, editId: null };
  const message = formatMessage(note, "Set up the wiki");
  await content.commit({ writes, author: authorOf("Hedgerow"), time: now, message });
}
