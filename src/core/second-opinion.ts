/** An untrusted editor's change to a page, which has passed the lists and limits. */
export interface ProposedEdit {
  title: string;
  /** Null for a new page. */
  before: string | null;
  after: string;
  summary: string;
  /** An account's name, or an anonymous editor's pseudonym. */
  editor: string;
  anonymous: boolean;
  /** The editor's IP address. A service that you send it to learns it. */
  address: string;
  /** Aborts when the wiki stops waiting. Pass it to `fetch`. */
  signal: AbortSignal;
}

export interface Opinion {
  /** True sends the edit to a moderator. False changes nothing: the built-in checks still apply. */
  hold: boolean;
  /** Shown to the moderator, as plain text. */
  reason?: string;
}

/** The default export of the `secondOpinion` option's file. */
export type SecondOpinion = (edit: ProposedEdit) => Opinion | Promise<Opinion>;
