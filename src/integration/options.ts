import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { z } from "zod";

/**
 * What needs code or a build. All else is a setting, which an admin changes in the browser.
 * Files are named from the site's root.
 */
export interface HedgerowOptions {
  /** The path that the wiki lives under, such as `/community`. The default is the whole site. */
  base?: string;
  /** What the gate guards: only `base` (the default), or every page of the site. */
  gate?: "base" | "site";
  /**
   * The requests a minute that Netlify lets one address make: 1,200 by default, and half as many
   * to the API. `false` writes no such rule.
   */
  rateLimit?: number | false;
  /** A picture for the header and the browser's tab. */
  logo?: string;
  /** A CSS file that is applied after the wiki's own. */
  styleSheet?: string;
  /** A module whose every export is a `Rule` of `hedgerow/gate`. */
  gateRules?: string;
  /** A module whose default export is a `SecondOpinion`. */
  secondOpinion?: string;
  /**
   * Whether Starlight's "Edit page" links lead to the wiki. By default they do if the site's own
   * repository has Hedgerow's settings, with `site.generator` set to `astro`.
   */
  editLink?: boolean;
}

/** `base` has no slash at its end, and files are absolute. */
export type Options = HedgerowOptions & Required<Pick<HedgerowOptions, "base" | "gate">>;

/** Where a fork of the first release kept its rules. */
const FORK_RULES = "src/gate/rules/custom.ts";

const base = z
  .string()
  .transform((path) => `/${path}/`.replace(/\/+/g, "/").slice(0, -1))
  .refine(
    (path) => /^(\/[\w-][\w.-]*)*$/.test(path),
    'Give a path such as "/community", in ASCII letters, digits, "-", "_" and ".".',
  );

export function parseOptions(given: unknown, root: string): Options {
  const file = z
    .string('Give the path of a file, such as "./src/wiki/rules.ts".')
    .transform((path) => resolve(root, path))
    .refine(existsSync, { error: ({ input }) => `There is no file ${String(input)}.` })
    .optional();
  const schema = z.strictObject({
    base: base.default(""),
    gate: z.enum(["base", "site"]).default("base"),
    rateLimit: z
      .union([z.int().min(60), z.literal(false)], "Give 60 or more, or false.")
      .optional(),
    logo: file,
    styleSheet: file,
    gateRules: file,
    secondOpinion: file,
    editLink: z.boolean().optional(),
  });
  const { data, error } = schema.safeParse(given);
  if (error) throw new Error(`The options of hedgerow() are wrong.\n${z.prettifyError(error)}`);
  return {
    ...data,
    // Pages carry the wiki's icon inside them, so a site's own file at that address must be named.
    logo: data.logo ?? file.safeParse(`public${data.base}/favicon.svg`).data,
    gateRules: data.gateRules ?? file.safeParse(FORK_RULES).data,
  };
}
