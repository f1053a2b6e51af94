import { z } from "zod";
import { GROUPS, type Editor } from "../core/editor.ts";
import type { Move } from "../storage/commit-message.ts";

export const ACTIONS = [
  "edit",
  "move",
  "delete",
  "restore",
  "undo",
  "rollback",
  "clean-up",
  "remove-links",
  "upload",
  "list",
  "settings",
] as const;
export type Action = (typeof ACTIONS)[number];

/** Text, the bytes of an upload, or null for no file. */
export type Content = string | Uint8Array | null;

export interface FileDraft {
  path: string;
  /** The blob that the editor started from; null for a new file. */
  base: string | null;
  content: Content;
}

/** A change that someone wants, before it is merged with the head. */
export interface Draft {
  /** The same for a save that is sent twice. Knowing it shows the edit's state. */
  id: string;
  action: Action;
  /** The page, upload or list that it is chiefly about. */
  title: string;
  summary: string;
  author: string;
  anonymous: boolean;
  files: FileDraft[];
  /** The pages that a rollback or clean-up moves back. */
  moves?: Move[] | undefined;
  /** The blob whose text a revert brings back, as it may be hidden while the revert waits. */
  revives?: string | undefined;
  /** For checking it again after a wait. The address goes neither to git nor to a moderator. */
  sender?: Pick<Editor, "address" | "groups"> | undefined;
  /** Set on approval when the moderator's rights are to count in place of the author's. */
  overridden?: boolean;
}

/** A draft as Redis keeps it. Only text ever waits. */
export const storedDraftSchema = z.object({
  id: z.string(),
  action: z.enum(ACTIONS),
  title: z.string(),
  summary: z.string(),
  author: z.string(),
  anonymous: z.boolean(),
  files: z.array(
    z.object({ path: z.string(), base: z.string().nullable(), content: z.string().nullable() }),
  ),
  moves: z.array(z.object({ from: z.string(), to: z.string() })).optional(),
  revives: z.string().optional(),
  sender: z.object({ address: z.string(), groups: z.array(z.enum(GROUPS)) }).optional(),
}) satisfies z.ZodType<Draft>;

export type StoredDraft = z.infer<typeof storedDraftSchema>;

/** What a queue lists of a draft, and since when it has waited. */
export const listedDraftSchema = storedDraftSchema
  .pick({ id: true, action: true, title: true, summary: true, author: true, anonymous: true })
  .extend({ time: z.number() });

export function isStorable(draft: Draft): draft is StoredDraft {
  return draft.files.every(({ content }) => !(content instanceof Uint8Array));
}

export function textOf(content: Content): string | null {
  return typeof content === "string" ? content : null;
}
