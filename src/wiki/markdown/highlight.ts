import type { HLJSApi } from "highlight.js";
import type { CodeBlock } from "./document.ts";
import { EMBEDDED, grammarFor, GRAMMARS } from "./languages.ts";

const BLOCK_CHARACTERS = 30_000;
const PAGE_CHARACTERS = 120_000;
const LONG_LINE = /^.{1000}/m;

/** Runs the work, and gives false if it had to stop it. */
export type TimeLimit = (work: () => void, milliseconds?: number) => boolean;

let shared: HLJSApi | undefined;

function affordable(blocks: CodeBlock[]): { block: CodeBlock; grammar: string }[] {
  let left = PAGE_CHARACTERS;
  return blocks.flatMap((block) => {
    const grammar = grammarFor(block.language);
    const cost = block.code.length + 20;
    if (!grammar || cost > Math.min(left, BLOCK_CHARACTERS) || LONG_LINE.test(block.code))
      return [];
    left -= cost;
    return [{ block, grammar }];
  });
}

async function highlighterWith(grammars: string[]): Promise<HLJSApi> {
  const { default: core } = await import("highlight.js/lib/core");
  const highlighter = (shared ??= core.newInstance());
  const needed = new Set(grammars.flatMap((grammar) => [grammar, ...(EMBEDDED[grammar] ?? [])]));
  await Promise.all(
    [...needed].map(async (name) => {
      const loaded = await GRAMMARS[name]?.();
      if (loaded && !highlighter.getLanguage(name))
        highlighter.registerLanguage(name, loaded.default);
    }),
  );
  return highlighter;
}

/** HTML for the blocks that can be coloured. Grammars are regular expressions, and some backtrack. */
export async function highlightBlocks(
  blocks: CodeBlock[],
  limit: TimeLimit | undefined,
): Promise<Map<CodeBlock, string>> {
  const coloured = new Map<CodeBlock, string>();
  const wanted = affordable(blocks);
  if (wanted.length === 0) return coloured;
  const highlighter = await highlighterWith(wanted.map(({ grammar }) => grammar));
  const work = (): void => {
    for (const { block, grammar } of wanted) {
      coloured.set(block, highlighter.highlight(block.code, { language: grammar }).value);
    }
  };
  if (!limit) work();
  // A grammar that was stopped while it compiled cannot be used again.
  else if (!limit(work)) shared = undefined;
  return coloured;
}
