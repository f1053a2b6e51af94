/** Puts notices into words, as one message that fits every channel. */
import { counted } from "../../core/counted.ts";
import { wikiUrl } from "../../core/base-path.ts";
import { inWords, SECOND } from "../../core/clock.ts";
import { byteLength } from "../../core/limits.ts";
import { HELD_NOTICE, type Notice } from "../../core/notice.ts";
import { readAllHeld } from "../../editing/queue/held-edits.ts";
import type { Backend } from "../../storage/backend.ts";
import type { Database } from "../../storage/database.ts";
import { inertText } from "./inert-text.ts";

/** Discord takes 2,000 characters, and the wiki's name needs some of them. */
const MOST_BYTES = 1800;
const TEXT_CHARACTERS = 400;
const TITLES_SHOWN = 3;

export interface Item {
  topic: string;
  text: string;
  url: string;
}

/** Null when no edit is held. */
async function describeHeld(db: Database): Promise<string | null> {
  const held = await readAllHeld(db);
  if (!held[0]) return null;
  const age = inWords((db.clock() - held[0].time) / SECOND);
  const titles = [...new Set(held.map(({ title }) => title).reverse())];
  const shown = titles.slice(0, TITLES_SHOWN).map((title) => `“${inertText(title, 50)}”`);
  const rest = titles.length - shown.length;
  const pages = `${shown.join(", ")}${rest > 0 ? ` and ${counted(rest, "other page")}` : ""}`;
  return `${counted(held.length, "edit is", "edits are")} waiting for review, the oldest for ${age}: ${pages}.`;
}

export function itemOf(backend: Backend, { topic, text, quote, path }: Notice): Item {
  const own = text.slice(0, TEXT_CHARACTERS).toWellFormed();
  // The address is the deploy's own, never one that a request named.
  const url = URL.parse(wikiUrl(path), backend.variable("URL"))?.href ?? wikiUrl(path);
  return { topic, text: quote ? `${own} “${inertText(quote, 120)}”` : own, url };
}

export function paragraphsOf(items: Item[]): string[] {
  return items.map(({ text, url }) => `${text}\n${url}`);
}

/** `done` has the topics that need no later message: those that fit, and those that are over. */
export async function compose(
  backend: Backend,
  notices: Notice[],
): Promise<{ items: Item[]; done: string[] }> {
  const items: Item[] = [];
  const done: string[] = [];
  for (const notice of notices) {
    const text = notice.topic === HELD_NOTICE.topic ? await describeHeld(backend.db) : notice.text;
    const added = text === null ? [] : [itemOf(backend, { ...notice, text })];
    const size = byteLength(paragraphsOf([...items, ...added]).join("\n\n"));
    if (size > MOST_BYTES && items.length > 0) continue;
    items.push(...added);
    done.push(notice.topic);
  }
  return { items, done };
}
