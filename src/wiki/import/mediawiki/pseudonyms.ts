import { isIP } from "node:net";
import { pseudonymOf } from "../../../accounts/pseudonym.ts";

const ADDRESS = /(?<![\d.])\d{1,3}(?:\.\d{1,3}){3}(?!\.?\d)|\b(?:[\da-f]{1,4}:){7}[\da-f]{1,4}\b/gi;
/** A link to an address's contributions or talk page, in HTML or in a summary. */
const EDITOR_LINK = /(?: title="|\[\[)[^"[\]|:/]{1,40}:(?:[^"[\]|:/]{1,40}\/)?([\da-f.:]{7,39})/gi;

export const isAddress = (name: string): boolean => isIP(name) !== 0;

/** Keeps editors' addresses out of git. Other addresses, as in a page about networks, stay. */
export class Pseudonyms {
  readonly #secret: string;
  readonly #known = new Map<string, string>();

  constructor(secret: string) {
    this.#secret = secret;
  }

  /** The name under which an editor appears in the history. */
  async nameOf(recorded: string): Promise<string> {
    // A revision that MediaWiki itself imported has its origin before the name, as in "en>Alice".
    const editor = recorded.slice(recorded.lastIndexOf(">") + 1);
    if (!isAddress(editor)) return editor || "Unknown editor";
    const key = editor.toLowerCase();
    const name = this.#known.get(key) ?? (await pseudonymOf(this.#secret, key));
    this.#known.set(key, name);
    return name;
  }

  /** Replaces the addresses that the text links to as editors, as a signature does. */
  async inSignatures(text: string): Promise<string> {
    const linked = new Map<string, string>();
    for (const [, editor = ""] of text.matchAll(EDITOR_LINK)) {
      if (isAddress(editor)) linked.set(editor.toLowerCase(), await this.nameOf(editor));
    }
    return linked.size > 0 ? replaceAmong(text, linked) : text;
  }

  /** Also replaces any editor met so far, since "rv 192.0.2.1" links to nothing. */
  async inSummary(summary: string): Promise<string> {
    return replaceAmong(await this.inSignatures(summary), this.#known);
  }
}

function replaceAmong(text: string, names: Map<string, string>): string {
  return text.replace(ADDRESS, (address) => names.get(address.toLowerCase()) ?? address);
}
