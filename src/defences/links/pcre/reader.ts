import { PatternError } from "./tree.ts";

/** PCRE's inline options, by letter. `xx` is kept as `X`. */
export type Options = ReadonlySet<string>;

/** A position in a pattern, with the state that decides how the next token reads. */
export class Reader {
  readonly source: string;
  at = 0;
  /** MediaWiki compiles every rule with `i` and `m`. */
  options: Options = new Set("im");
  /** Between `\Q` and `\E`. */
  quoting = false;
  /** The number of the last group opened. */
  lastGroup = 0;

  constructor(source: string) {
    this.source = source;
  }

  get done(): boolean {
    return this.at >= this.source.length;
  }

  peek(): string {
    return this.source.charAt(this.at);
  }

  next(): string {
    return this.source.charAt(this.at++);
  }

  take(text: string): boolean {
    const found = this.source.startsWith(text, this.at);
    if (found) this.at += text.length;
    return found;
  }

  /** `token` must be sticky. */
  match(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.at;
    const found = token.exec(this.source);
    if (found) this.at = token.lastIndex;
    return found;
  }

  expect(token: RegExp, complaint: string): RegExpExecArray {
    const found = this.match(token);
    if (!found) throw new PatternError(complaint);
    return found;
  }

  /** Passes `\Q`, `\E` and, outside a quotation, whatever `blank` matches. */
  skipInert(blank: RegExp | null): void {
    for (;;) {
      if (this.take("\\E")) this.quoting = false;
      else if (this.quoting) return;
      else if (this.take("\\Q")) this.quoting = true;
      else if (!blank || !this.match(blank)) return;
    }
  }
}
