import { z } from "zod";
import { parseTitle } from "../../core/title.ts";

const GENERATORS = [
  "none",
  "astro",
  "docusaurus",
  "mkdocs",
  "hugo",
  "jekyll",
  "vitepress",
  "other",
] as const;
export type Generator = (typeof GENERATORS)[number];

const isTitle = (text: string): boolean => typeof parseTitle(text) === "string";

export const siteSchema = z
  .strictObject({
    name: z
      .string()
      .trim()
      .regex(/^\P{Cc}{1,100}$/u, "Use 1 to 100 characters on one line.")
      .default("Hedgerow")
      .describe("The wiki's name."),
    language: z
      .string()
      .regex(/^[a-z]{2,3}(-[a-z0-9]{2,8})*$/i, 'Use a language tag such as "en" or "pt-BR".')
      .default("en")
      .describe("The language of the pages, as a tag such as en or pt-BR."),
    homePage: z
      .string()
      .refine(isTitle, 'Use a page title such as "Home".')
      .default("Home")
      .describe("The title of the front page."),
    licence: z
      .string()
      .trim()
      .regex(/^\P{Cc}{0,200}$/u, "Use up to 200 characters on one line.")
      .optional()
      .describe(
        "The licence of contributions, such as CC BY-SA 4.0. The edit form and the footer name it.",
      ),
    licenceUrl: z
      .url({ protocol: /^https?$/, error: "Use an address that starts with https://." })
      .max(500)
      .optional()
      .describe("Where the licence can be read."),
    pagesFolder: z
      .string()
      .refine(
        (folder) =>
          isTitle(folder) && !/^(files|lists|_hedgerow|settings\.json)(\/|$)/i.test(folder),
        'Use a folder such as "pages" or "src/content/docs", outside "files" and "lists".',
      )
      .default("pages")
      .describe("The folder of the content repository that holds the pages."),
    mediaWikiAnchors: z
      .boolean()
      .default(false)
      .describe(
        "Headings also answer to MediaWiki's ids, such as #Early_life, so that old links work.",
      ),
    generator: z
      .enum(GENERATORS)
      .default("none")
      .describe(
        "What builds a static site from these pages. Starlight is astro. With a build hook, none counts as other.",
      ),
    url: z
      .url({ protocol: /^https?$/, error: 'Use an address such as "https://docs.example.org/".' })
      .optional()
      .describe("The address under which the static site shows the pages of pagesFolder."),
    publishing: z
      .enum(["commit", "pull-request"])
      .default("commit")
      .describe("Whether an edit that passes is committed, or proposed as a pull request."),
    maxPullRequests: z
      .int()
      .min(1)
      .max(100)
      .default(20)
      .describe("The most open pull requests; one editor gets half. Further edits are held."),
    buildHookMinutes: z
      .int()
      .min(1)
      .default(2880)
      .describe("The least time between two calls of HEDGEROW_BUILD_HOOK, in minutes."),
  })
  .describe("Site");
