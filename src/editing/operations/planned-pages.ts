import { findProtections, refuseProtected } from "../../accounts/protection.ts";
import { pagePath, titleOfPath, foldPath } from "../../core/paths.ts";
import { refuse, type Refusal } from "../../core/refusal.ts";
import { fold } from "../../core/title.ts";
import type { Visit } from "../../accounts/visit.ts";
import type { Move } from "../../storage/commit-message.ts";
import { redirectTarget } from "../../wiki/redirect.ts";
import { checkSources } from "../steps/link-step.ts";
import { refuseMissing } from "../write.ts";

export interface PlannedPage {
  path: string;
  title: string;
  /** The blob and the text at the head; null if there is no such file. */
  base: string | null;
  current: string | null;
  /** The text that the plan leaves here. */
  content: string | null;
  /** The paths that the plan has moved that text away from, starting with its path at the head. */
  formerPaths: string[];
  /** A file at the head with another spelling of this path. */
  twin: string | null;
  /** Why this editor may not change it. */
  barred: Refusal | null;
}

/** Pages as they would stand after several steps, of which nothing is saved yet. */
export class PlannedPages {
  readonly #visit: Visit;
  readonly #pages = new Map<string, PlannedPage>();

  constructor(visit: Visit) {
    this.#visit = visit;
  }

  /** Reads many pages at once. `at` reads any that it lacks. */
  async load(wanted: string[]): Promise<void> {
    const visit = this.#visit;
    const { catalog, db } = visit.backend;
    const titleOf = (path: string): string =>
      titleOfPath(visit.settings.site.pagesFolder, path) ?? path;
    const paths = [...new Set(wanted)].filter((path) => !this.#pages.has(path));
    const [entries, protections] = await Promise.all([
      catalog.find(paths),
      findProtections(db, paths.map(titleOf)),
    ]);
    for (const [index, path] of paths.entries()) {
      const [entry, title] = [entries[index], titleOf(path)];
      const base = entry?.path === path ? entry.blob : null;
      const current = base && (await catalog.text(base));
      const own = protections.filter((protection) => fold(protection.title) === fold(title));
      const barred =
        refuseProtected(visit.editor, own) ??
        checkSources(visit, { action: "clean-up", paths: [path] });
      const twin = entry && !base ? entry.path : null;
      const page = { path, title, base, current, twin, barred };
      this.#pages.set(path, { ...page, content: current, formerPaths: [] });
    }
  }

  async at(path: string): Promise<PlannedPage> {
    return this.#pages.get(path) ?? this.load([path]).then(() => this.at(path));
  }

  /** Whether text here would give one title two files. */
  async hasTwin({ twin }: PlannedPage): Promise<boolean> {
    return twin !== null && (await this.at(twin)).content !== null;
  }

  /** Takes back a move. `left` is what the new title held before it: a redirect, or nothing. */
  async moveBack({ from, to }: Move, left: string | null): Promise<Refusal | null> {
    const [page, home] = [await this.at(to), await this.at(from)];
    if (page.content === null) return refuseMissing(page.title);
    const barred = page.barred ?? home.barred;
    if (barred) return barred;
    const formerPaths = [...page.formerPaths, to];
    const leadsTo = redirectTarget(home.content ?? "");
    const target = leadsTo && foldPath(pagePath(this.#visit.settings.site.pagesFolder, leadsTo));
    const isFree =
      home.content === null
        ? home.twin === to || !(await this.hasTwin(home))
        : formerPaths.some((path) => foldPath(path) === target);
    if (!isFree) {
      const message = `"${home.title}" is another page now, so "${page.title}" cannot move back. Roll back or delete that page first.`;
      return refuse("edit-conflict", message);
    }
    Object.assign(home, { content: page.content, formerPaths });
    Object.assign(page, { content: left, formerPaths: [] });
    return null;
  }

  all(): PlannedPage[] {
    return [...this.#pages.values()];
  }

  /** Each page's whole way, from its path at the head to its path in the plan. */
  moves(): Move[] {
    return this.all().flatMap(({ path: to, content, formerPaths: [from] }) =>
      from && from !== to && content !== null ? [{ from, to }] : [],
    );
  }
}
