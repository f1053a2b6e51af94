import type { SecondOpinion } from "../../core/second-opinion.ts";

/** A build replaces this file with the site's `secondOpinion` option, if it has one. */
export const secondOpinion: SecondOpinion | null = null;
