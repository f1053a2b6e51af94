import type { StateInline } from "markdown-it";
import EMOJI from "markdown-it-emoji/lib/data/full.mjs";

const SHORTCODE = /:([a-z0-9_+-]{1,50}):(?![A-Za-z0-9])/y;

/** GitHub's names. The package's own rule would also find `:b:` in `a:b:c` or an IPv6 address. */
export function emojiRule(state: StateInline, silent: boolean): boolean {
  SHORTCODE.lastIndex = state.pos;
  const [typed, name] = SHORTCODE.exec(state.src) ?? [];
  if (silent || !typed || !name || !Object.hasOwn(EMOJI, name)) return false;
  const followsWord = state.pending !== "" && /[a-z0-9:]/i.test(state.src.charAt(state.pos - 1));
  if (followsWord || state.pos + typed.length > state.posMax) return false;
  const token = state.push("emoji", "", 0);
  token.content = EMOJI[name] ?? "";
  token.markup = typed;
  state.pos += typed.length;
  return true;
}
