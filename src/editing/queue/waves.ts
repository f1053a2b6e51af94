/** A wave is held edits that share a new site or most of their text, whoever sent them. */
import { z } from "zod";
import { isWellKnownSite } from "../../core/well-known-sites.ts";
import type { Examination } from "../../defences/vandal/assess.ts";
import { SHARED_BY_COPIES } from "../../defences/vandal/learning/fingerprints.ts";
import { siteKey } from "../../defences/vandal/learning/lesson.ts";

/** What two edits are compared by, kept with each so that Review need not read every text. */
export const traitsSchema = z.object({
  sites: z.array(z.string()),
  fingerprints: z.array(z.number()),
});
export type Traits = z.infer<typeof traitsSchema>;

interface Member {
  id: string;
  title: string;
  author: string;
  traits?: Traits | undefined;
}

export interface Alike {
  edit: Member;
  /** The site that it shares, or null if it shares the text. */
  site: string | null;
}

/** A whole wave must be settled within one function call. */
export const LARGEST_WAVE = 100;

/** Good edits and spam alike cite familiar sites, so those tie nothing together. */
export function traitsOf({ sites, lesson: { newSites, fingerprints } }: Examination): Traits {
  const isNew = (site: string): boolean => newSites.includes(siteKey(site));
  return { sites: sites.filter((site) => isNew(site) && !isWellKnownSite(site)), fingerprints };
}

/**
 * The other edits that are like this one. Likeness is not passed on, or one edit made of spam and
 * of someone's honest text would draw the honest edit into the wave.
 */
export function waveOf({ id, traits }: Member, held: Member[]): Alike[] {
  const [sites, prints] = [new Set(traits?.sites), new Set(traits?.fingerprints)];
  const alike = held.flatMap((edit): Alike[] => {
    if (edit.id === id || !edit.traits) return [];
    const shared = prints.intersection(new Set(edit.traits.fingerprints));
    if (shared.size >= SHARED_BY_COPIES) return [{ edit, site: null }];
    const site = edit.traits.sites.find((one) => sites.has(one));
    return site === undefined ? [] : [{ edit, site }];
  });
  return alike.slice(0, LARGEST_WAVE - 1);
}
